/**
 * Linear algebra on graph Laplacians: kernels, the approximate Cholesky factor, conjugate gradients, Lanczos and LOBPCG.
 * Uses {@code graph} and {@code memory}.
 */
package spectral.linalg;
