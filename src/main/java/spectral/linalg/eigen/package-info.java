/**
 * The block Lanczos eigensolver, with the dense algebra of its basis. Uses the rest of {@code linalg}.
 */
package spectral.linalg.eigen;
