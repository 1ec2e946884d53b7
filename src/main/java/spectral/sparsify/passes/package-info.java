/**
 * A graph that is never held, as passes over its edges and as an operator. Uses {@code operator} and the rest of
 * {@code sparsify}.
 */
package spectral.sparsify.passes;
