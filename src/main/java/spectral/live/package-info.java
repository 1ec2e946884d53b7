/**
 * A graph and a sparsifier that change in place. A {@link spectral.live.ChangingGraph} publishes snapshots of pages that are copied
 * on write. A {@link spectral.live.Follower} takes a graph's changes, and passes those of its sample to a
 * {@link spectral.live.MatchedSample}. Uses {@code sketch}, {@code bundle} and what those use.
 */
package spectral.live;
