package spectral.neo4j.maintain;

/**
 * What commits do to a sparsifier's graph. A weight is {@link #ABSENT} where there is no such relationship or the
 * filter leaves it out, 0 for one that is skipped, and NaN for a bad one. The changes to one relationship come in the
 * order of their commits.
 */
interface Changes {
    double ABSENT = Double.NEGATIVE_INFINITY;

    /** Whether a relationship of this weight is part of the graph. */
    static boolean counts(double weight) {
        return weight != 0 && Double.isFinite(weight);
    }

    void relationship(long id, long source, long target, double oldWeight, double newWeight);

    /** The node may have gained or lost a label that matters. */
    default void labels(long node) {}
}
