/**
 * A graph that changes, held in off-heap pages that are copied on write, and its immutable snapshots, which are operators. Uses
 * {@code cooccurrence} and the packages below it.
 */
package spectral.snapshot;
