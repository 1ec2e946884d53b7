package spectral.neo4j.maintain;

import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.monitoring.DatabaseHealth;
import spectral.neo4j.runtime.Plugin;

/** What the sparsifiers of one database share. */
record Environment(
        Plugin plugin, GraphDatabaseService database, CommitListener listener, Storage storage, long queueLimit) {
    boolean isReadOnly() {
        return part(DatabaseReadOnlyChecker.class).isReadOnly();
    }

    /** If not, the log may hold a transaction that recovery will apply, and that the listener saw rolled back. */
    boolean isHealthy() {
        return part(DatabaseHealth.class).hasNoPanic();
    }

    private <T> T part(Class<T> type) {
        return ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(type);
    }
}
