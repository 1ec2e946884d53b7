package spectral.sketch;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.SignedSparsifier;
import spectral.sparsify.Sparsification;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * A sparsifier decoded from a {@link GraphSketch} of the graph, under the same search and certificate as the default
 * method. It keeps more edges and takes longer; its use is to see what maintaining a graph would give.
 *
 * <ol>
 *   <li>Sum the edges into a {@link GraphSketch}.
 *   <li>Peel its small slots, and list the cuts around clusters ({@link SketchDecoder}).
 *   <li>Sample what is known by resistance, and match the degrees ({@link LiveSample}).
 *   <li>Certify, and sample again at another rate if need be ({@link Sparsification}).
 * </ol>
 */
public final class SketchSparsifier {
    // Alone in a slot at both ends, and recovered.
    private static final double MOST_BYTES_PER_RELATIONSHIP = 200;

    private static final Sparsification.Method METHOD =
            (scope, input, forest, seed) -> new SketchSampler(scope, input, forest);

    private SketchSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, METHOD);
    }

    /** The result is the cover of a signed graph. */
    public static Sparsifier sparsify(Job job, SignedGraph graph, SparsifyOptions options) {
        return SignedSparsifier.sparsify(job, graph, options, METHOD);
    }

    /** The sketch's size depends on the spread of the weights, which counts do not tell: 16 full levels are assumed. */
    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        MemoryEstimate search = MemoryEstimate.of(nodes, relationships, goal, threads);
        double rate = goal instanceof Goal.MaxEdges size
                ? size.edges() / Math.max(1.0, nodes)
                : SketchOptions.rateFor(((Goal.Epsilon) goal).epsilon());
        double perNode = 16.0
                * 16
                * SketchOptions.forRate(SketchSampler.SURPLUS * rate, 0).capacity();
        double sketch = Math.min(MOST_BYTES_PER_RELATIONSHIP * relationships, 2 * perNode * nodes);
        return new MemoryEstimate(search.offHeapLow(), (long) (search.offHeapHigh() + sketch), search.heap());
    }
}
