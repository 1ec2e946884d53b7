package spectral.bundle;

import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.sparsify.DegreeMatching;
import spectral.sparsify.ForestRepair;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sampler;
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
 */
public final class BundleSparsifier {
    // The edges in order, and two arrays of their numbers while they are sorted.
    private static final int BYTES_PER_RELATIONSHIP = EdgeList.BYTES_PER_EDGE + 3 * Integer.BYTES;

    // Only the first guess of the search, which the certificate corrects.
    private static final double SPANNERS_PER_RATE = 0.6;

    private BundleSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, BundleSparsifier::steps);
    }

    private static Sampler steps(Job scope, Graph graph, SpanningForest forest, long orderSeed) {
        EdgeList heavyFirst = UnpeeledEdges.heavyFirst(scope, graph, Hashing.derive(orderSeed, "order"));
        return (job, rate, seed) -> {
            EdgeList kept = new EdgeList(job.arena());
            try (UnpeeledEdges rest = new UnpeeledEdges(job, graph.nodeCount(), heavyFirst)) {
                for (int round = 0; !rest.isEmpty(); round++) {
                    rest.peelSpanners(SPANNERS_PER_RATE * rate, Hashing.hash(seed, round), kept);
                    rest.keepAQuarter(Hashing.derive(Hashing.hash(seed, round), "quarter"));
                }
            }
            ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(kept), kept);
            matchDegrees(job, kept, graph.degrees());
            return GraphBuilder.like(job, graph, List.of(kept));
        };
    }

    /** The first bundle is reweighed too, as many nodes have too few sampled edges to make up for those dropped. */
    static void matchDegrees(Job job, EdgeList kept, double[] degrees) {
        try (EdgeList none = new EdgeList(job.arena())) {
            DegreeMatching.match(job, none, kept, degrees);
        }
    }

    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        // A bundle keeps several times the default method's edges, as that would at half the ε.
        Goal larger = goal instanceof Goal.Epsilon asked ? new Goal.Epsilon(asked.epsilon() / 2) : goal;
        MemoryEstimate search = MemoryEstimate.of(nodes, relationships, larger, threads);
        return new MemoryEstimate(
                search.offHeapLow(), search.offHeapHigh() + BYTES_PER_RELATIONSHIP * relationships, search.heap());
    }
}
