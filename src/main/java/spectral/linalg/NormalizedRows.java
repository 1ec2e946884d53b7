package spectral.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * S·L·S in floats, for a graph's Laplacian L and a diagonal S near the inverse roots of its degrees. No entry is far above 1,
 * whatever the weights are. A product rounds relative to a whole row, so it suits only a graph that mixes well, in which no
 * weak edge matters. It takes 8 bytes an entry in the job's arena, and any thread may use it.
 */
public final class NormalizedRows {
    public static final int BYTES_PER_EDGE = 2 * Long.BYTES;

    private static final int WIDTH = Kernels.WIDTH;
    // A longer row is always summed in doubles.
    private static final int LONGEST_FLOAT_SUM = 200;
    // Each counts twice, for the diagonal and the rest of a row: the entries, their products, the factor, and two
    // additions to y.
    private static final int OTHER_ROUNDINGS = 10;
    // The entries, and two additions to y.
    private static final int ROUNDINGS_IF_PRECISE = 6;
    // Products with less would be subnormal and slow. Leaving it out errs far less than rounding does.
    private static final double LEAST_ENTRY = 0x1p-70;

    private final long[] starts;
    // The bits of a value and a column. Each row ends with its diagonal.
    private final LongArray entries;
    private final @Nullable FarColumns far;
    private final long longestRow;
    private final double largestDiagonal;

    public NormalizedRows(Job job, Graph graph, double[] scales) {
        int rows = graph.nodeCount();
        starts = new long[rows + 1];
        entries = job.longs(2 * graph.edgeCount() + rows);
        int[][] offsets = graph.offsetsByTarget(job, starts);
        Arrays.setAll(starts, row -> starts[row] + graph.rowStart(row) + row);
        graph.forEachLane(job, (lane, from, to) -> {
            for (int node = from; node < to; node++) {
                copyRow(graph, node, scales, offsets[lane]);
            }
        });
        far = FarColumns.of(job, rows, row -> starts[row], entry -> (int) entries.get(entry));
        long longest = 0;
        double largest = 0;
        for (int row = 0; row < rows; row++) {
            longest = Math.max(longest, starts[row + 1] - starts[row]);
            largest = Math.max(largest, graph.degree(row) * scales[row] * scales[row]);
        }
        longestRow = longest;
        largestDiagonal = largest;
    }

    /** The inverse roots of the degrees, and 0 for a node with no edge. */
    public static double[] scalesOf(Graph graph) {
        double[] scales = graph.degrees();
        Arrays.setAll(scales, node -> scales[node] > 0 ? 1 / Math.sqrt(scales[node]) : 0);
        return scales;
    }

    /** The most by which {@link #addProducts} errs for a vector of length 1 and a factor of 1, if one more product is added to y. */
    public double roundingBound(boolean precise) {
        return FloatBlocks.ROUNDING
                * largestDiagonal
                * (precise ? ROUNDINGS_IF_PRECISE : Math.min(LONGEST_FLOAT_SUM, longestRow) + OTHER_ROUNDINGS);
    }

    /** For these rows, adds each of eight vectors' products to y, times its factor. Precise sums are in doubles. */
    public void addProducts(int from, int to, float[] x, float[] factors, boolean precise, float[] y) {
        if (far != null) {
            far.touch(from, to, x, WIDTH);
        }
        for (int row = from; row < to; row++) {
            if (!precise && starts[row + 1] - starts[row] <= LONGEST_FLOAT_SUM) {
                Kernels.ACTIVE.addProducts(entries, starts[row], starts[row + 1], x, factors, y, row);
            } else {
                Kernels.ACTIVE.addPreciseProducts(entries, starts[row], starts[row + 1], x, factors, y, row);
            }
        }
    }

    /** For these rows, overwrites y with the products of two vectors, which lie side by side. */
    public void multiplyPair(int from, int to, float[] x, float[] y) {
        if (far != null) {
            far.touch(from, to, x, 2);
        }
        for (int row = from; row < to; row++) {
            FloatKernel.two(entries, starts[row], starts[row + 1], x, y, row);
        }
    }

    static int column(long entry) {
        return (int) entry & RowKernel.NO_OVERFLOW;
    }

    static float value(long entry) {
        return Float.intBitsToFloat(Pairs.first(entry));
    }

    private void copyRow(Graph graph, int node, double[] scales, int[] offsets) {
        IntArray.Slice targets = graph.rowTargets(node);
        DoubleArray.Slice weights = graph.rowWeights(node);
        LongArray.Slice own = entries.slice(starts[node + 1] - 1 - targets.length(), starts[node + 1]);
        for (int i = 0; i < targets.length(); i++) {
            int target = targets.get(i);
            double size = weights.get(i) * scales[node] * scales[target];
            double value = size < LEAST_ENTRY ? 0 : -size;
            own.set(i, entry(target, value));
            entries.set(starts[target] + offsets[target]++, entry(node, value));
        }
        own.set(targets.length(), entry(node, graph.degree(node) * scales[node] * scales[node]));
    }

    private static long entry(int column, double value) {
        return Pairs.of(Float.floatToRawIntBits((float) value), column);
    }
}
