package spectral.neo4j.maintain;

import java.nio.file.Path;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import spectral.neo4j.runtime.DataFolders;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.runtime.Plugin;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.neo4j.store.GraphTokens;

/**
 * Gives each database its {@link Maintenance}. The listener is registered from the start, with or without a sparsifier,
 * because one that is registered during a commit misses it.
 */
public final class MaintenanceExtension extends ExtensionFactory<MaintenanceExtension.Dependencies> {
    /** What Neo4j supplies. */
    public interface Dependencies {
        Config config();

        DatabaseManagementService databases();

        GraphDatabaseAPI database();

        Plugin plugin();
    }

    public MaintenanceExtension() {
        super(ExtensionType.DATABASE, "spectral-maintenance");
    }

    @Override
    public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
        GraphDatabaseAPI database = dependencies.database();
        String name = database.databaseName();
        if (name.equals(GraphDatabaseSettings.SYSTEM_DATABASE_NAME)) {
            return new LifecycleAdapter();
        }
        Plugin plugin = dependencies.plugin();
        Path folder = new DataFolders(dependencies.config(), plugin.log()).of(database.databaseId());
        Inputs inputs = new Inputs(GraphTokens.namesOf(database));
        NodeDeletions deletions = new NodeDeletions();
        context.dependencySatisfier().satisfyDependency(deletions);
        CommitListener listener = new CommitListener(inputs, deletions);
        long queueLimit = dependencies.config().get(SpectralSettings.QUEUE_SIZE);
        Maintenance maintenance = new Maintenance(
                new HostDatabase(plugin, database, inputs, listener, new Storage(folder, plugin.log()), queueLimit));
        context.dependencySatisfier().satisfyDependency(maintenance);
        return new LifecycleAdapter() {
            @Override
            public void start() {
                dependencies.databases().registerTransactionEventListener(name, listener);
                maintenance.resume(StoreStamp.of(database));
            }

            @Override
            public void stop() {
                try {
                    maintenance.suspend(() -> StoreStamp.of(database));
                } finally {
                    dependencies.databases().unregisterTransactionEventListener(name, listener);
                }
            }
        };
    }
}
