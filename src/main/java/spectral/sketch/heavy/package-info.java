/**
 * Kapralov, Lee, Musco, Musco and Sidford's own sketch and recovery, by heavy hitters, for small graphs. Uses
 * {@code sketch}'s interface for updates, {@code sparsify} and the packages below it.
 */
package spectral.sketch.heavy;
