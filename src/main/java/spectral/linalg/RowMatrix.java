package spectral.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * A sparse matrix in compressed rows, which the kernel gathers along. Any thread may use it.
 *
 * @param firstRow the row that {@code starts} begins with. It is 0 unless this is one page of a larger matrix
 */
public record RowMatrix(
        int firstRow,
        long[] starts,
        IntArray columns,
        DoubleArray values,
        @Nullable FarColumns far) {
    /** Of {@link #ifWorthwhile}. */
    public static final int BYTES_PER_EDGE = 2 * Graph.BYTES_PER_EDGE;

    // Measured on the benchmark's shapes: a denser graph's vectors stay in the cache, so reading each edge once wins.
    private static final int MOST_EDGES_PER_NODE = 100;
    private static final int FREE_BUDGET_PER_BYTE = 2;
    // Some tens of microseconds, which is worth waking a thread for. A row counts as a few entries.
    private static final int ENTRIES_PER_TASK = 1 << 14;
    private static final int ENTRIES_PER_ROW = 4;

    public RowMatrix(int firstRow, long[] starts, IntArray columns, DoubleArray values) {
        this(firstRow, starts, columns, values, null);
    }

    /** Whether a copy in rows would be quicker than the graph, and leave half of the free budget. */
    public static boolean isWorthwhile(Job job, Graph graph, int bytesPerEdge) {
        return graph.edgeCount() > 0
                && graph.edgeCount() <= (long) MOST_EDGES_PER_NODE * graph.nodeCount()
                && FREE_BUDGET_PER_BYTE * bytesPerEdge * graph.edgeCount()
                        <= job.arena().freeBytes();
    }

    /** Each edge in the rows of both its ends, in the job's arena. Null unless that {@link #isWorthwhile}. */
    public static @Nullable RowMatrix ifWorthwhile(Job job, Graph graph) {
        if (!isWorthwhile(job, graph, BYTES_PER_EDGE)) {
            return null;
        }
        RowMatrix rows = transposed(job, graph, true);
        return new RowMatrix(
                0,
                rows.starts,
                rows.columns,
                rows.values,
                FarColumns.of(job, rows.rowCount(), rows::start, rows.columns::get));
    }

    /**
     * For each node its edges to lower nodes, which a {@link Graph} lists only there. It takes 12 bytes an edge, in the
     * job's arena.
     */
    public static RowMatrix ofLowerEnds(Job job, Graph graph) {
        return transposed(job, graph, false);
    }

    /** A graph's own first rows, with no copy. */
    public static RowMatrix ofHigherEnds(Graph graph, int rows) {
        return new RowMatrix(
                0,
                IntStream.rangeClosed(0, rows).mapToLong(graph::rowStart).toArray(),
                graph.targets(),
                graph.weights());
    }

    public int rowCount() {
        return starts.length - 1;
    }

    public int endRow() {
        return firstRow + rowCount();
    }

    public long start(int row) {
        return starts[row - firstRow];
    }

    public long entryCount() {
        return starts[rowCount()];
    }

    public IntArray.Slice columns(int row) {
        return columns.slice(start(row), start(row + 1));
    }

    public DoubleArray.Slice values(int row) {
        return values.slice(start(row), start(row + 1));
    }

    /** As {@link Kernels#multiplyRows}, for all rows and on the job's threads. */
    public void multiply(Job job, Block x, @Nullable Block own, Form form, Block y) {
        long work = entryCount() + (long) ENTRIES_PER_ROW * rowCount();
        int tasks = Math.toIntExact(1 + work / ENTRIES_PER_TASK);
        job.forEachOnCores(tasks, task -> {
            int from = rowAtWork(work * task / tasks);
            int to = rowAtWork(work * (task + 1) / tasks);
            if (far != null) {
                far.touch(from, to, x.values(), x.width());
            }
            Kernels.ACTIVE.multiplyRows(this, from, to, x, own, form, y);
        });
    }

    private int rowAtWork(long work) {
        int low = 0;
        for (int high = rowCount(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (starts[middle] + (long) ENTRIES_PER_ROW * middle < work) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return firstRow + low;
    }

    private static RowMatrix transposed(Job job, Graph graph, boolean withOwnRows) {
        long entries = (withOwnRows ? 2 : 1) * graph.edgeCount();
        RowMatrix matrix = new RowMatrix(0, new long[graph.nodeCount() + 1], job.ints(entries), job.doubles(entries));
        int[][] offsets = graph.offsetsByTarget(job, matrix.starts);
        if (withOwnRows) {
            Arrays.setAll(matrix.starts, node -> matrix.starts[node] + graph.rowStart(node));
        }
        graph.forEachLane(job, (lane, from, to) -> {
            for (int node = from; node < to; node++) {
                matrix.copyRow(graph, node, offsets[lane], withOwnRows);
            }
        });
        return matrix;
    }

    private void copyRow(Graph graph, int node, int[] offsets, boolean withOwnRow) {
        IntArray.Slice targets = graph.rowTargets(node);
        DoubleArray.Slice weights = graph.rowWeights(node);
        for (int i = 0; i < targets.length(); i++) {
            long slot = starts[targets.get(i)] + offsets[targets.get(i)]++;
            columns.set(slot, node);
            values.set(slot, weights.get(i));
        }
        if (withOwnRow) {
            columns.copy(starts[node + 1] - targets.length(), graph.targets(), graph.rowStart(node), targets.length());
            values.copy(starts[node + 1] - targets.length(), graph.weights(), graph.rowStart(node), targets.length());
        }
    }
}
