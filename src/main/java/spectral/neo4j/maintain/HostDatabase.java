package spectral.neo4j.maintain;

import org.neo4j.dbms.database.readonly.DatabaseReadOnlyChecker;
import org.neo4j.dbms.systemgraph.TopologyGraphDbmsModel.HostedOnMode;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.monitoring.DatabaseHealth;
import spectral.graph.InputException;
import spectral.graph.Progress;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.runtime.Plugin;

/** What the maintained graphs of one Neo4j database share. */
record HostDatabase(
        Plugin plugin,
        GraphDatabaseAPI database,
        Inputs inputs,
        CommitListener listener,
        Storage storage,
        NodeDeletions deletions,
        long queueLimit)
        implements Host {
    @Override
    public String databaseName() {
        return database.databaseName();
    }

    @Override
    public boolean isAvailable() {
        return database.isAvailable(0);
    }

    @Override
    public boolean isReadOnly() {
        return part(DatabaseReadOnlyChecker.class).isReadOnly();
    }

    /** In a cluster a listener hears only the commits that its own server makes. */
    @Override
    public void requireSingleServer() {
        HostedOnMode mode = database.mode();
        if (mode != HostedOnMode.SINGLE) {
            throw new InputException("The database is hosted in a cluster (mode " + mode + "), where a sparsifier"
                    + " would miss the commits of other servers and go stale. Call spectral.sparsify.write with"
                    + " `replace: true` on a schedule instead.");
        }
    }

    @Override
    public Store open(GraphConfig graph) {
        return new KernelStore(database, inputs, graph);
    }

    @Override
    public Transaction beginTx() {
        return database.beginTx();
    }

    @Override
    public void listen(CommitWatch watch) {
        listener.add(watch);
    }

    @Override
    public void stopListening(CommitWatch watch) {
        listener.remove(watch);
    }

    @Override
    public int watchCount() {
        return listener.watches().size();
    }

    @Override
    public void awaitCommitsUnderWay(Progress progress) {
        listener.awaitCommitsUnderWay(progress);
    }

    /** Its database's only primary may maintain sparsifiers, since every commit is made there. */
    boolean isSecondary() {
        return database.mode() == HostedOnMode.REPLICA;
    }

    /** If not, the log may hold a transaction that recovery will apply, and that the listener saw rolled back. */
    boolean isHealthy() {
        return part(DatabaseHealth.class).hasNoPanic();
    }

    private <T> T part(Class<T> type) {
        return database.getDependencyResolver().resolveDependency(type);
    }
}
