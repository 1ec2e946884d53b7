/**
 * Sparse subgraphs that keep distances: low-stretch trees, the stretch of edges over a tree, and spanners. It uses
 * {@code graph} and {@code memory}, and solves nothing.
 */
package spectral.spanning;
