package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.linalg.RowMatrix;

/**
 * The peak memory of reading a graph and sparsifying it, from counts alone. Reading sets the off-heap peak of a dense
 * graph. For a sparser one the range is wide, because counts do not tell how uneven its degrees and weights are, which
 * sets the size of the samples.
 */
public record MemoryEstimate(long offHeapLow, long offHeapHigh, long heap) {
    private static final int POOL_BYTES = EdgePool.BYTES_PER_EDGE;

    // A sample with its factor while that is being made, and at worst the best sample so far beside it.
    private static final int TRIAL_BYTES = 230;

    // Two blocks under conjugate gradients, the factorization's tables, and the graphs' rows and degrees.
    private static final int HEAP_BYTES_PER_NODE = 800;
    private static final int HEAP_BYTES_PER_NODE_AND_THREAD = 48;

    public static MemoryEstimate of(long nodes, long relationships, Goal goal, int threads) {
        double sampled = goal instanceof Goal.MaxEdges size
                ? Math.max(size.edges(), 8.0 * nodes)
                : nodes * Math.max(8, KeepRule.rateFor(((Goal.Epsilon) goal).epsilon()));

        double high = methodBytes(1.1 * sampled, relationships) + (double) RowMatrix.BYTES_PER_EDGE * relationships;
        double read = (double) GraphBuilder.PEAK_BYTES_PER_EDGE * relationships;
        double graph = (double) Graph.BYTES_PER_EDGE * relationships;
        return new MemoryEstimate(
                (long) read, (long) Math.max(read, graph + high) + 4096L * threads, nodes * heapBytesPerNode(threads));
    }

    public static long heapBytesPerNode(int threads) {
        return HEAP_BYTES_PER_NODE + (long) HEAP_BYTES_PER_NODE_AND_THREAD * threads;
    }

    private static double methodBytes(double sampled, long relationships) {
        double pool = saturated(ScoreSampler.POOL_SURPLUS * sampled, relationships);
        double drawing = BalancedRounding.BYTES_PER_EDGE * pool;
        return POOL_BYTES * pool + Math.max(drawing, TRIAL_BYTES * saturated(sampled, relationships));
    }

    /** How many edges a sample of that nominal size really holds, as it nears the whole graph. */
    private static double saturated(double nominal, long edges) {
        return nominal == 0 ? 0 : Math.min(edges, 1.3 * edges / (1 + 1.3 * edges / nominal));
    }
}
