/**
 * The graph of shared neighbours, as an operator and a sampler. Time and memory follow the memberships, never the
 * pairs. Uses {@code sparsify} and what that uses.
 */
package spectral.cooccurrence;
