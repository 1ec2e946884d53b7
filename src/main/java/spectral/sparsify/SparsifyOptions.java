package spectral.sparsify;

import spectral.api.ForUsers;

/** The goal, whether to measure the result against the graph, and the seed of every random choice. */
@ForUsers
public record SparsifyOptions(Goal goal, boolean certify, long seed) {}
