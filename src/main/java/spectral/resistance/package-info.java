/**
 * Estimates of effective resistance, from random projections solved on a coarse graph. Uses {@code linalg} and the
 * packages below it.
 */
package spectral.resistance;
