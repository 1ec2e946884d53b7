package spectral.graph;

import spectral.api.ForUsers;

/** How the weights of edges between the same two nodes become one. */
@ForUsers
public enum Aggregation {
    SUM,
    MAX,
    /** For weights that are lengths. */
    MIN
}
