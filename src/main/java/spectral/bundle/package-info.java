/**
 * Sparsifiers from bundles of spanners: one for a graph that is at hand, and one that follows inserts and deletes. Uses
 * {@code sparsify} and the packages below it, and of {@code sketch} only the interface for updates and the field arithmetic.
 */
package spectral.bundle;
