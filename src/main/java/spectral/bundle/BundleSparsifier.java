package spectral.bundle;

import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sparsification;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * Koutis's sparsifier from bundles of spanners, under the same search and certificate as the default method.
 *
 * <p>An edge outside t edge-disjoint spanners has t short paths beside it, so its leverage is low and it can be sampled,
 * with no solve. The proof needs far more spanners than are peeled here, so ε is measured. Each fourfold of the degree
 * costs another bundle, which makes the result larger than the default method's. A draw makes about 4t/3 passes over
 * the edges, on one thread. The result lives in the job's arena.
 *
 * <ol>
 *   <li>Peel spanners off the graph, and keep them ({@link Spanner}).
 *   <li>Keep a quarter of the rest at four times the weight, and repeat on that ({@link BundleSampler}).
 *   <li>Certify, and sample again with more spanners if need be ({@link Sparsification}).
 * </ol>
 */
public final class BundleSparsifier {
    // The edges in order, and two arrays of their numbers while they are sorted.
    private static final int BYTES_PER_RELATIONSHIP = EdgeList.BYTES_PER_EDGE + 3 * Integer.BYTES;

    private BundleSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, BundleSampler::new);
    }

    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        // A bundle keeps several times the default method's edges, as that would at half the ε.
        Goal larger = goal instanceof Goal.Epsilon asked ? new Goal.Epsilon(asked.epsilon() / 2) : goal;
        MemoryEstimate search = MemoryEstimate.of(nodes, relationships, larger, threads);
        return new MemoryEstimate(
                search.offHeapLow(), search.offHeapHigh() + BYTES_PER_RELATIONSHIP * relationships, search.heap());
    }
}
