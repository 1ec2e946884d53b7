package spectral.neo4j.maintain;

/** Learns the old state of whatever a {@link Pipeline} changes. It must not throw, as the change would then be half applied. */
interface Observer {
    /** The old weight is 0 for a relationship that was not in the graph. */
    void relationshipChanged(long id, int source, int target, double oldWeight);

    void keptPairChanged(long pair, double oldWeight);
}
