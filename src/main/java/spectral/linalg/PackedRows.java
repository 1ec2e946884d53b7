package spectral.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * A copy of a graph for many products with one or two vectors. Each edge stands in the rows of both its ends, so a
 * product only gathers, and needs no sums for each thread. An entry is one word: the other end takes the place of the
 * weight's lowest bits. It takes 16 bytes an edge, in the job's arena, and any thread may use it.
 */
@Internal
public final class PackedRows {
    public static final int BYTES_PER_EDGE = 2 * Long.BYTES;
    /** The most by which packing changes a weight, and so any quadratic form, relatively. */
    public static final double ROUNDING = 0x1p-28;

    private static final long NODE_MASK = (1L << 24) - 1;
    // Measured on the benchmark's shapes: a denser graph's vectors stay in the cache, so reading each edge once wins.
    private static final int MOST_EDGES_PER_NODE = 100;
    private static final int FREE_BUDGET_PER_BYTE = 4;
    private static final int ENTRIES_PER_TASK = 1 << 16;

    private final long[] starts;
    private final LongArray entries;
    private final int nodesPerTask;

    private PackedRows(Job job, Graph graph) {
        entries = job.arena().longs(2 * graph.edgeCount());
        starts = new long[graph.nodeCount() + 1];
        nodesPerTask =
                (int) Math.max(1, (long) ENTRIES_PER_TASK * graph.nodeCount() / (entries.length() + graph.nodeCount()));
        int[][] offsets = graph.offsetsByTarget(job, starts);
        Arrays.setAll(starts, node -> starts[node] + graph.rowStart(node));
        graph.forEachLane(job, (lane, from, to) -> {
            for (int node = from; node < to; node++) {
                copyRow(graph, node, offsets[lane]);
            }
        });
    }

    /** Null unless the copy would be quicker than the graph, and leaves most of the free budget to the rest of the job. */
    public static @Nullable PackedRows ifWorthwhile(Job job, Graph graph) {
        boolean suits = graph.edgeCount() > 0
                && graph.nodeCount() <= NODE_MASK
                && graph.edgeCount() <= (long) MOST_EDGES_PER_NODE * graph.nodeCount();
        if (!suits
                || FREE_BUDGET_PER_BYTE * BYTES_PER_EDGE * graph.edgeCount()
                        > job.arena().freeBytes()) {
            return null;
        }
        return new PackedRows(job, graph);
    }

    /** y = L·x. */
    void multiply(Job job, double[] x, double[] y) {
        forEachRange(job, (from, to) -> {
            for (int node = (int) from; node < to; node++) {
                y[node] = sumOfFlows(row(node), x[node], x);
            }
        });
    }

    /** The same for two vectors that are interleaved in x. */
    void multiplyPair(Job job, double[] x, double[] first, double[] second) {
        forEachRange(job, (from, to) -> {
            for (int node = (int) from; node < to; node++) {
                sumPairOfFlows(row(node), node, x, first, second);
            }
        });
    }

    private void copyRow(Graph graph, int node, int[] offsets) {
        IntArray.Slice targets = graph.rowTargets(node);
        DoubleArray.Slice weights = graph.rowWeights(node);
        LongArray.Slice upper = entries.slice(starts[node + 1] - targets.length(), starts[node + 1]);
        for (int i = 0; i < targets.length(); i++) {
            int target = targets.get(i);
            long weight = Double.doubleToRawLongBits(weights.get(i)) & ~NODE_MASK;
            upper.set(i, weight | target);
            entries.set(starts[target] + offsets[target]++, weight | node);
        }
    }

    private LongArray.Slice row(int node) {
        return entries.slice(starts[node], starts[node + 1]);
    }

    private void forEachRange(Job job, Job.Range range) {
        long nodes = starts.length - 1L;
        job.forEach(
                (int) ((nodes + nodesPerTask - 1) / nodesPerTask),
                task -> range.visit((long) task * nodesPerTask, Math.min(nodes, (task + 1L) * nodesPerTask)));
    }

    private static double sumOfFlows(LongArray.Slice row, double own, double[] x) {
        double sum = 0;
        for (int i = 0; i < row.length(); i++) {
            long entry = row.get(i);
            sum += Double.longBitsToDouble(entry & ~NODE_MASK) * (own - x[(int) (entry & NODE_MASK)]);
        }
        return sum;
    }

    private static void sumPairOfFlows(LongArray.Slice row, int node, double[] x, double[] first, double[] second) {
        double x0 = x[2 * node], x1 = x[2 * node + 1];
        double s0 = 0, s1 = 0;
        for (int i = 0; i < row.length(); i++) {
            long entry = row.get(i);
            int j = 2 * (int) (entry & NODE_MASK);
            double weight = Double.longBitsToDouble(entry & ~NODE_MASK);
            s1 += weight * (x1 - x[j + 1]);
            s0 += weight * (x0 - x[j]);
        }
        first[node] = s0;
        second[node] = s1;
    }
}
