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
import spectral.neo4j.store.DeadlockVictim;
import spectral.neo4j.store.GraphTokens;

/** Gives each database its {@link Maintenance}, which resumes before the database takes its first commit. */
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
        CommitListener listener =
                new CommitListener(dependencies.databases(), database, inputs, deletions, plugin.heap());
        SystemDefinitions definitions = new SystemDefinitions(
                dependencies.databases(), database.databaseId().databaseId().uuid());
        long queueLimit = dependencies.config().get(SpectralSettings.QUEUE_SIZE);
        Maintenance maintenance = new Maintenance(new HostDatabase(
                plugin,
                database,
                inputs,
                listener,
                new Storage(folder, definitions, plugin.log()),
                deletions,
                queueLimit));
        context.dependencySatisfier().satisfyDependency(maintenance);
        context.dependencySatisfier()
                .satisfyDependency(new CommunityRecords(folder, dependencies.databases(), name, plugin.log()));
        return new LifecycleAdapter() {
            @Override
            public void start() {
                listener.setRunning(true);
                if (!DeadlockVictim.isPossible()) {
                    plugin.log()
                            .warn(
                                    "Spectral does not fit this Neo4j's locks, so a user's transaction may lose a deadlock to one of its writes. Install a newer Spectral.");
                }
                maintenance.resume(StoreStamp.of(database));
            }

            @Override
            public void stop() {
                try {
                    maintenance.suspend(() -> StoreStamp.of(database));
                } finally {
                    listener.setRunning(false);
                }
            }
        };
    }
}
