package spectral.sketch;

import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.graph.SpanningForest;
import spectral.sparsify.ForestRepair;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sampler;
import spectral.sparsify.SignedSparsifier;
import spectral.sparsify.Sparsification;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * A sparsifier decoded from a {@link GraphSketch} of the graph, under the same search and certificate as the default
 * method. It keeps more edges and takes longer; its use is to see what maintaining a graph would give.
 */
public final class SketchSparsifier {
    // Alone in a slot at both ends, and recovered.
    private static final double MOST_BYTES_PER_RELATIONSHIP = 200;

    private SketchSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, SketchSparsifier::steps);
    }

    /** The result is the cover of a signed graph. */
    public static Sparsifier sparsify(Job job, SignedGraph graph, SparsifyOptions options) {
        return SignedSparsifier.sparsify(job, graph, options, SketchSparsifier::steps);
    }

    private static Sampler steps(Job scope, Graph graph, SpanningForest forest, long unusedSeed) {
        SketchedGraph sketched = new SketchedGraph(scope, graph);
        return (job, rate, seed) -> {
            SketchDecoder peeled = sketched.decoderFor(rate, seed);
            LiveSample byResistance = peeled.sample(job, rate, new Density(rate, rate, Double.POSITIVE_INFINITY));
            EdgeList matched = sketched.edgesOf(job, byResistance);
            ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(matched), matched);
            return GraphBuilder.like(job, graph, List.of(matched));
        };
    }

    /** The sketch's size depends on the spread of the weights, which counts do not tell: 16 full levels are assumed. */
    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        MemoryEstimate search = MemoryEstimate.of(nodes, relationships, goal, threads);
        double rate = goal instanceof Goal.MaxEdges size
                ? size.edges() / Math.max(1.0, nodes)
                : SketchOptions.rateFor(((Goal.Epsilon) goal).epsilon());
        double perNode = 16.0
                * 16
                * SketchOptions.forRate(SketchedGraph.SURPLUS * rate, 0).capacity();
        double sketch = Math.min(MOST_BYTES_PER_RELATIONSHIP * relationships, 2 * perNode * nodes);
        return new MemoryEstimate(search.offHeapLow(), (long) (search.offHeapHigh() + sketch), search.heap());
    }
}
