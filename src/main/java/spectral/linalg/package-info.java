/**
 * Linear algebra on graph Laplacians: the kernels that multiply, the preconditioners, conjugate gradients, and eigenvectors by
 * Lanczos and LOBPCG. Uses {@code graph} and {@code memory}.
 */
package spectral.linalg;
