/**
 * Solves and spectra: potentials and flows, closeness, the lowest eigenvectors and the cuts that they give. Uses
 * {@code sparsify} and the packages below it.
 */
package spectral.analysis;
