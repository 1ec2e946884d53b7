package spectral.sketch.heavy;

import java.util.DoubleSummaryStatistics;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.SignedSparsifier;
import spectral.sparsify.Sparsification;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * A sparsifier decoded from a {@link HeavySketch} of the graph, under the same search and certificate as the default
 * method, so its ε is measured. The sketch is larger than the graph and decoding is quadratic in the nodes, so it
 * refuses more than {@link HeavySketch#MOST_NODES} nodes, and weights further apart than
 * {@link HeavyDecoder#WIDEST_SPREAD}. The result lives in the job's arena.
 *
 * <ol>
 *   <li>Sum the edges into CountSketches, one for each sampling rate ({@link RowSketch}).
 *   <li>Walk the chain L + γI, recovering each sparsifier by the last ({@link RowDecoder}).
 *   <li>Drop false edges and reconnect, by the graph itself ({@link HeavySampler}).
 *   <li>Certify, and sample again at another rate if need be ({@link Sparsification}).
 * </ol>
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
        return (scope, input, forest, seed) -> new HeavySampler(scope, input, forest, weights.getMin(), seed);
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
        int buckets = HeavyLayout.forRate(HeavySampler.SURPLUS * rate, 0).bucketCount();
        double sketch = MOST_BYTES_PER_COUNTER * counters + BYTES_PER_BUCKET * buckets + BYTES_PER_PAIR * pairs;
        return new MemoryEstimate(search.offHeapLow(), (long) (search.offHeapHigh() + sketch), search.heap());
    }
}
