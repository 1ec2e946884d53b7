package spectral.sparsify;

import spectral.graph.Job;

/** @deprecated It forwards to the sparsifier for any operator that can be sampled. */
@Deprecated
public final class UnlistedSparsifier {
    private UnlistedSparsifier() {}

    public static Sparsifier sparsify(Job job, UnlistedGraph graph, SparsifyOptions options) {
        return ImplicitSparsifier.sparsify(job, new UnlistedOperator(graph, graph.energy()), null, options);
    }

    public static MemoryEstimate estimate(long nodes, long entries, Goal goal, int threads) {
        return ImplicitSparsifier.estimate(nodes, entries, goal, threads);
    }
}
