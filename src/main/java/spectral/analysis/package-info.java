/**
 * What is computed with a Laplacian: potentials and flows, its lowest eigenvectors, and sweep cuts. Uses
 * {@code sparsify} and the packages below it.
 */
package spectral.analysis;
