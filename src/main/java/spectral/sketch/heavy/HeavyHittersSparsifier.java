package spectral.sketch.heavy;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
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
 * A sparsifier decoded from a {@link HeavySketch} of the graph, under the same search and certificate as the default
 * method, so its ε is measured. The sketch is larger than the graph and decoding is quadratic in the nodes, so it
 * refuses more than {@link HeavySketch#MOST_NODES} nodes, and weights further apart than
 * {@link HeavyDecoder#WIDEST_SPREAD}. The result lives in the job's arena.
 */
public final class HeavyHittersSparsifier {
    // In the sketch's map at its emptiest, and packed beside it.
    private static final double MOST_BYTES_PER_COUNTER = 43 + 12;

    // A class has some 20 tables, each with its buckets' starts; one at a time has a bit and a half for each counter.
    private static final double BYTES_PER_BUCKET = 11 * 20 * Long.BYTES + 1.5 * HeavySketch.MOST_NODES / Byte.SIZE;

    // A pair's potentials both ways, and its place among the candidates of a few crowded tables.
    private static final double BYTES_PER_PAIR = 2 * Double.BYTES + 4 * Long.BYTES;

    private HeavyHittersSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, method(job, graph, graph.nodeCount()));
    }

    /** The result is the cover of a signed graph. */
    public static Sparsifier sparsify(Job job, SignedGraph graph, SparsifyOptions options) {
        return SignedSparsifier.sparsify(job, graph, options, method(job, graph.cover(), graph.nodeCount()));
    }

    private static Sparsification.Method method(Job job, Graph graph, int nodeCount) {
        if (nodeCount > HeavySketch.MOST_NODES) {
            throw new InputException(
                    "The method 'heavyHitters' takes at most " + HeavySketch.MOST_NODES + " nodes, and this graph has "
                            + nodeCount + ". Use the method 'sketch' or 'resistance', which take any number.");
        }
        DoubleSummaryStatistics weights = new DoubleSummaryStatistics();
        graph.forEachEdge(job, (source, target, weight) -> weights.accept(weight));
        if (weights.getCount() > 0) {
            HeavyDecoder.requireNarrowSpread(weights.getMax() / weights.getMin());
        }
        return (scope, input, forest, seed) ->
                steps(input, forest, new HeavySketchedGraph(scope, input, weights.getMin(), seed));
    }

    private static Sampler steps(Graph graph, SpanningForest forest, HeavySketchedGraph sketched) {
        return (job, rate, seed) -> {
            if (rate > (double) HeavyDecoder.WIDEST_SPREAD * graph.nodeCount()) {
                // Every edge is certain. Were one misread at every rate, the search would never end.
                return copy(job, graph);
            }
            try (Job scratch = job.scope()) {
                HeavyDecoder countSketches = sketched.decoderFor(rate);
                Graph endOfChain = countSketches.sample(scratch, rate);
                EdgeList edges = sketched.trueEdgesOf(job, endOfChain);
                ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(edges), edges);
                return GraphBuilder.like(job, graph, List.of(edges));
            }
        };
    }

    private static Graph copy(Job job, Graph graph) {
        EdgeList edges = new EdgeList(job.arena());
        graph.forEachEdge(job, edges::add);
        return GraphBuilder.like(job, graph, List.of(edges));
    }

    /**
     * The counts may include nodes without an edge and parallel relationships, so a graph that seems past the limits is
     * estimated at them, and the low end leaves out the sketch.
     */
    public static MemoryEstimate estimate(long nodes, long relationships, Goal goal, int threads) {
        MemoryEstimate search = MemoryEstimate.of(nodes, relationships, goal, threads);
        double pairs = Math.pow((double) Math.min(nodes, HeavySketch.MOST_NODES), 2) / 2;
        double counters = 2 * HeavyLayout.ROWS * Math.min(pairs, (double) relationships);
        double rate = goal instanceof Goal.MaxEdges size
                ? size.edges() / Math.max(1.0, nodes)
                : 3 / Math.pow(((Goal.Epsilon) goal).epsilon(), 2);
        int buckets = HeavyLayout.forRate(HeavySketchedGraph.SURPLUS * rate, 0).bucketCount();
        double sketch = MOST_BYTES_PER_COUNTER * counters + BYTES_PER_BUCKET * buckets + BYTES_PER_PAIR * pairs;
        return new MemoryEstimate(search.offHeapLow(), (long) (search.offHeapHigh() + sketch), search.heap());
    }
}
