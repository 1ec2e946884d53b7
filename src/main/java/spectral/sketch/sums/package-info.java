/**
 * The sketch's slots: lists that turn into power sums when they are full, and the algebra that lists those again.
 * Uses the entries and the field of {@code sketch}.
 */
package spectral.sketch.sums;
