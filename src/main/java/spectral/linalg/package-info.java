/**
 * Linear algebra on graph Laplacians: the approximate Cholesky factor, the other preconditioners, conjugate gradients
 * and LOBPCG. Uses {@code graph} and {@code memory}.
 */
package spectral.linalg;
