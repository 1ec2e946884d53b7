/**
 * Sampling, degree matching and the certificate, and the sparsification methods built from them. Uses {@code operator} and the
 * packages below it.
 */
package spectral.sparsify;
