package spectral.neo4j.runtime;

import java.io.IOException;
import java.nio.file.Path;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.event.DatabaseEventContext;
import org.neo4j.graphdb.event.DatabaseEventListenerAdapter;
import org.neo4j.io.fs.FileUtils;
import org.neo4j.kernel.database.NamedDatabaseId;
import org.neo4j.kernel.monitoring.DefaultDatabaseEvent;
import org.neo4j.logging.Log;

/** The plugin's folder for each database, which goes when the database is dropped, running or not. */
public final class DataFolders extends DatabaseEventListenerAdapter {
    private final Path root;
    private final Log log;

    public DataFolders(Config config, Log log) {
        root = config.get(GraphDatabaseSettings.data_directory).resolve("spectral");
        this.log = log;
    }

    /** By id and not by name, so that a new database never inherits the sparsifiers of a dropped one. */
    public Path of(NamedDatabaseId database) {
        return root.resolve(database.databaseId().uuid().toString());
    }

    @Override
    public void databaseDrop(DatabaseEventContext event) {
        if (event instanceof DefaultDatabaseEvent dropped) {
            Path folder = of(dropped.getDatabaseId());
            try {
                FileUtils.deleteDirectory(folder);
            } catch (IOException e) {
                log.warn("%s belongs to a dropped database and cannot be deleted. Delete it by hand: %s", folder, e);
            }
        }
    }
}
