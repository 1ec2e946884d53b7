/**
 * A linear sketch of a graph that takes inserts and deletes in any order, and the decoder that turns it into a
 * sparsifier. Uses {@code sparsify} and the packages below it.
 */
package spectral.sketch;
