/**
 * The one product of a graph with a block of vectors, in scalar code and with the Vector API. It implements {@link
 * spectral.linalg.Kernels}, and uses {@code graph} and {@code memory}.
 */
package spectral.linalg.kernel;
