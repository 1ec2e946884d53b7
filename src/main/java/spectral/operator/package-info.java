/**
 * The one view of a graph that algorithms compute on, and its kinds: stored, signed, and the co-occurrence graph of shared groups.
 * Uses {@code resistance} and the packages below it.
 */
package spectral.operator;
