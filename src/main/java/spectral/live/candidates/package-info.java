/**
 * Follows a changing graph's edges or co-occurring pairs with their leverages, from which {@code live} chooses its
 * sample. Uses {@code snapshot}, {@code index} and what those use.
 */
package spectral.live.candidates;
