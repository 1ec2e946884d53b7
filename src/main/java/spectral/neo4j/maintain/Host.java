package spectral.neo4j.maintain;

import org.neo4j.graphdb.Transaction;
import spectral.graph.Progress;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.runtime.Plugin;

/** A database as a maintained graph knows it. A test can stand in for it, and so own the order of all events. */
interface Host {
    Plugin plugin();

    String databaseName();

    boolean isAvailable();

    boolean isReadOnly();

    /** Fails where some commits would not be heard. */
    void requireSingleServer();

    Store open(GraphConfig graph);

    /** For writing the sparsifier. */
    Transaction beginTx();

    Storage storage();

    NodeDeletions deletions();

    long queueLimit();

    void listen(CommitWatch watch);

    void stopListening(CommitWatch watch);

    int watchCount();

    /** Returns once every commit that a reader could have seen by now is in the queues. */
    void awaitCommitsUnderWay(Progress progress);
}
