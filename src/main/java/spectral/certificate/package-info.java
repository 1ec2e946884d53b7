/**
 * Bounds how far one graph's Laplacian energies lie from another's, with no solves. It needs only products with the
 * original, which may be held, streamed or implicit. Uses {@code resistance} and the packages below it.
 */
package spectral.certificate;
