/**
 * A sparsifier that changes in place and reports its differences. A {@link spectral.live.Follower} takes a graph's
 * changes, and passes those of its sample to a {@link spectral.live.LiveGraph}, which matches degrees around them.
 * Uses {@code sketch}, {@code bundle} and what those use.
 */
package spectral.live;
