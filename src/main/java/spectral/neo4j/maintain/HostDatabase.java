package spectral.neo4j.maintain;

import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.dbms.systemgraph.TopologyGraphDbmsModel.HostedOnMode;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.monitoring.DatabaseHealth;
import spectral.graph.InputException;
import spectral.neo4j.runtime.Plugin;

/** What the sparsifiers of one database share. */
public record HostDatabase(
        Plugin plugin,
        GraphDatabaseService database,
        Inputs inputs,
        CommitListener listener,
        Storage storage,
        long queueLimit) {
    /** In a cluster a listener hears only the commits that its own server makes. */
    public void requireSingleServer() {
        HostedOnMode mode = ((GraphDatabaseAPI) database).mode();
        if (mode != HostedOnMode.SINGLE) {
            throw new InputException("The database is hosted in a cluster (mode " + mode + "), where a sparsifier"
                    + " would miss the commits of other servers and go stale. Call spectral.sparsify.write with"
                    + " `replace: true` on a schedule instead.");
        }
    }

    /** Its database's only primary may maintain sparsifiers, since every commit is made there. */
    public boolean isSecondary() {
        return ((GraphDatabaseAPI) database).mode() == HostedOnMode.REPLICA;
    }

    boolean isReadOnly() {
        return part(DatabaseReadOnlyChecker.class).isReadOnly();
    }

    /** If not, the log may hold a transaction that recovery will apply, and that the listener saw rolled back. */
    public boolean isHealthy() {
        return part(DatabaseHealth.class).hasNoPanic();
    }

    private <T> T part(Class<T> type) {
        return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(type);
    }
}
