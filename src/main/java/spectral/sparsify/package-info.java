/**
 * Sampling, degree matching and the certificate, and the sparsification methods built from them. Uses
 * {@code resistance} and the packages below it.
 */
package spectral.sparsify;
