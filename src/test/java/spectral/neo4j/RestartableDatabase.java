package spectral.neo4j;

import static spectral.testing.Queries.map;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** An embedded Neo4j, with no open port, whose folder outlives it. */
final class RestartableDatabase implements Database, AutoCloseable {
    static final Label DEFINITION = Label.label("SpectralDefinition");

    private final Path home;
    private Path folder;
    private DatabaseManagementService service;

    RestartableDatabase(Path home) {
        this.home = home;
        start();
    }

    void start() {
        service = new DatabaseManagementServiceBuilder(home)
                .setConfig(GraphDatabaseSettings.udc_enabled, false)
                .setConfig(GraphDatabaseSettings.pagecache_memory, 32L << 20)
                .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
                .build();
        folder = home.resolve("data/spectral")
                .resolve(((GraphDatabaseAPI) embedded())
                        .databaseId()
                        .databaseId()
                        .uuid()
                        .toString());
        GlobalProcedures procedures =
                ((GraphDatabaseAPI) embedded()).getDependencyResolver().resolveDependency(GlobalProcedures.class);
        try {
            for (Class<?> type : TestDatabase.PROCEDURES) {
                procedures.registerProcedure(type);
            }
        } catch (KernelException e) {
            throw new AssertionError(e);
        }
    }

    void stop() {
        if (service != null) {
            service.shutdown();
            service = null;
        }
    }

    GraphDatabaseService system() {
        return service.database(GraphDatabaseSettings.SYSTEM_DATABASE_NAME);
    }

    List<String> definitionIds() {
        try (Transaction transaction = system().beginTx()) {
            return transaction.findNodes(DEFINITION).stream()
                    .map(node -> (String) node.getProperty("id"))
                    .toList();
        }
    }

    /** The plugin's folder for this database. */
    Path folder() {
        return folder;
    }

    /** The plugin's files whose names end so. */
    List<Path> files(String suffix) {
        try (Stream<Path> paths = Files.walk(Files.createDirectories(home.resolve("data/spectral")))) {
            return paths.filter(
                            path -> Files.isRegularFile(path) && path.toString().endsWith(suffix))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public GraphDatabaseService embedded() {
        return service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
    }

    @Override
    public List<Map<String, Object>> rows(String query, Object... parameters) {
        return embedded()
                .executeTransactionally(
                        query, map(parameters), result -> result.stream().toList());
    }

    @Override
    public void close() {
        stop();
    }
}
