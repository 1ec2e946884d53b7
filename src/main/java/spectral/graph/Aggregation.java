package spectral.graph;

/** How the weights of edges between the same two nodes become one. */
public enum Aggregation {
    SUM,
    MAX,
    /** For weights that are lengths. */
    MIN
}
