package spectral.ranking;

import spectral.api.Internal;

/** A node's score. The true one lies within {@code error} of it. */
@Internal
public record Score(int node, double score, double error) {}
