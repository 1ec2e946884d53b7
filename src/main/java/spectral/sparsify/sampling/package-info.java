/**
 * Draws a sample of edges from their scores, with rounding that keeps the degrees balanced. Uses {@code resistance}
 * and the rest of {@code sparsify}.
 */
package spectral.sparsify.sampling;
