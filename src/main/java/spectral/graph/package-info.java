/**
 * The off-heap graph and what every algorithm on it needs: edge lists, components, spanning forests, hashing, threads,
 * progress and cancellation. Uses only {@code memory}.
 */
package spectral.graph;
