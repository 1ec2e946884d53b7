package spectral.sparsify;

/** The goal, whether to measure the result against the graph, and the seed of every random choice. */
public record SparsifyOptions(Goal goal, boolean certify, long seed) {}
