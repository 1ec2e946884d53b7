package spectral.graph;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * An undirected graph with positive weights, off-heap at 12 bytes an edge, owned by the arena it was built in.
 *
 * <ol>
 *   <li>Each edge is stored once, in the row of its lower end, and rows are sorted. So a graph's layout, and every
 *       result computed from it, is independent of the order in which its edges came.
 *   <li>Weights are stored times a power of two that keeps sums and reciprocals in range; see {@link #trueWeight}.
 *   <li>The rows are cut into lanes by the graph's size alone. Parallel sums go lane by lane, and so round alike on any
 *       number of threads.
 * </ol>
 */
public final class Graph implements AutoCloseable {
    public static final int BYTES_PER_EDGE = Integer.BYTES + Double.BYTES;

    private static final int MOST_LANES = 16;
    private static final long LEAST_EDGES_PER_LANE = 1 << 15;

    // A lane may keep a vector over all nodes, which is worth it only for many edges per node.
    private static final int LEAST_LANE_EDGES_PER_NODE = 4;
    private static final long EDGES_PER_SLICE = 1 << 18;

    private final long[] rowStarts;
    private final IntArray targets;
    private final DoubleArray weights;
    private final int unitExponent;
    private final int[] laneStarts;
    private final double[] degrees;

    /** Work on the rows from {@code from} up to {@code to}, all of one lane. */
    public interface Rows {
        void visit(int lane, int from, int to);
    }

    /** Work on one edge. */
    public interface Edges {
        void visit(int source, int target, double weight);
    }

    /** A number for one edge. */
    public interface EdgeFunction {
        double apply(int source, int target, double weight);
    }

    Graph(Job job, long[] rowStarts, IntArray targets, DoubleArray weights, int unitExponent) {
        this.rowStarts = rowStarts;
        this.targets = targets;
        this.weights = weights;
        this.unitExponent = unitExponent;
        long lanes = edgeCount() / Math.max(LEAST_EDGES_PER_LANE, (long) LEAST_LANE_EDGES_PER_NODE * nodeCount());
        // The second lane gains the most, and a sparsifier should have it too.
        lanes = lanes == 1 && edgeCount() >= 8 * LEAST_EDGES_PER_LANE ? 2 : lanes;
        this.laneStarts = split(rowStarts, Integer.highestOneBit((int) Math.max(1, Math.min(MOST_LANES, lanes))));
        this.degrees = new double[nodeCount()];
        sumDegrees(job);
    }

    public int nodeCount() {
        return rowStarts.length - 1;
    }

    public long edgeCount() {
        return rowStarts[nodeCount()];
    }

    public long rowStart(int node) {
        return rowStarts[node];
    }

    public long rowEnd(int node) {
        return rowStarts[node + 1];
    }

    public IntArray targets() {
        return targets;
    }

    public DoubleArray weights() {
        return weights;
    }

    public IntArray.Slice rowTargets(int node) {
        return targets.slice(rowStart(node), rowEnd(node));
    }

    public DoubleArray.Slice rowWeights(int node) {
        return weights.slice(rowStart(node), rowEnd(node));
    }

    /** The sum of the node's stored weights. */
    public double degree(int node) {
        return degrees[node];
    }

    public double[] degrees() {
        return degrees.clone();
    }

    /** A true weight is the stored one times two to this power. */
    public int unitExponent() {
        return unitExponent;
    }

    public double trueWeight(double storedWeight) {
        return Math.scalb(storedWeight, unitExponent);
    }

    /** The true weight. Fails if it overflows a double, or loses to underflow the digits that a measurement relied on. */
    public double expressibleWeight(double storedWeight) {
        double weight = trueWeight(storedWeight);
        boolean normal = weight >= Double.MIN_NORMAL && weight <= Double.MAX_VALUE;
        if (!normal && !(Math.abs(Math.scalb(weight, -unitExponent) - storedWeight) <= 1e-9 * storedWeight)) {
            throw new InputException("A weight of the result lies beyond the range of floating point. Multiply all"
                    + " weights by a constant that brings them nearer to 1, or set those below 1e-308 to 0.");
        }
        return weight;
    }

    public void requireExpressibleWeights(Job job) {
        forEachEdge(job, (source, target, weight) -> expressibleWeight(weight));
    }

    /** The lower end of an edge, by binary search. */
    public int source(long edge) {
        return firstRowFrom(rowStarts, edge + 1) - 1;
    }

    /** The stored weight between two nodes, the lower one first, or 0. */
    public double weightBetween(int source, int target) {
        long edge = edgeBetween(source, target);
        return edge < 0 ? 0 : weights.get(edge);
    }

    /** The edge between two nodes, the lower one first, or −1. */
    public long edgeBetween(int source, int target) {
        long low = rowStart(source);
        long high = rowEnd(source);
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (targets.get(middle) < target) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low < rowEnd(source) && targets.get(low) == target ? low : -1;
    }

    /** Gives each edge a new positive weight, on the job's threads, and returns whether any changed. */
    public boolean reweigh(Job job, EdgeFunction newWeights) {
        AtomicBoolean changed = new AtomicBoolean();
        forEachLane(job, (lane, from, to) -> {
            boolean any = false;
            for (int source = from; source < to; source++) {
                for (long edge = rowStart(source), end = rowEnd(source); edge < end; edge++) {
                    double weight = newWeights.apply(source, targets.get(edge), weights.get(edge));
                    any |= weight != weights.get(edge);
                    weights.set(edge, weight);
                }
            }
            changed.compareAndSet(false, any);
        });
        if (changed.get()) {
            sumDegrees(job);
        }
        return changed.get();
    }

    /** The same edges with other positive weights. The two graphs share their ends, so closing one spoils both. */
    public Graph withWeights(Job job, DoubleArray others) {
        return new Graph(job, rowStarts, targets, others, unitExponent);
    }

    public int laneCount() {
        return laneStarts.length - 1;
    }

    public int laneStart(int lane) {
        return laneStarts[lane];
    }

    /** Visits the lanes in parallel, each in order and in slices, between which the job may be cancelled. */
    public void forEachLane(Job job, Rows rows) {
        job.forEach(laneCount(), lane -> visitLane(job, lane, rows));
    }

    /** Visits all rows in order on the calling thread, in slices. */
    public void forEachSlice(Job job, Rows rows) {
        for (int lane = 0; lane < laneCount(); lane++) {
            visitLane(job, lane, rows);
        }
    }

    /** Visits the edges in order on the calling thread. */
    public void forEachEdge(Job job, Edges edges) {
        forEachSlice(job, (lane, from, to) -> forEachEdge(from, to, edges));
    }

    public void forEachEdge(int fromRow, int toRow, Edges edges) {
        for (int source = fromRow; source < toRow; source++) {
            for (long edge = rowStart(source), end = rowEnd(source); edge < end; edge++) {
                edges.visit(source, targets.get(edge), weights.get(edge));
            }
        }
    }

    /**
     * For listing the edges by their higher end. Writes where each node's list starts, and returns for each lane where
     * its own edges start within each list.
     */
    public int[][] offsetsByTarget(Job job, long[] starts) {
        int[][] offsets = new int[laneCount()][nodeCount()];
        forEachLane(job, (lane, from, to) -> {
            int[] counts = offsets[lane];
            for (long edge = rowStart(from), end = rowStart(to); edge < end; edge++) {
                counts[targets.get(edge)]++;
            }
        });
        for (int node = 0; node < nodeCount(); node++) {
            int size = 0;
            for (int[] ofLane : offsets) {
                int count = ofLane[node];
                ofLane[node] = size;
                size += count;
            }
            starts[node + 1] = starts[node] + size;
        }
        return offsets;
    }

    /** Frees the edges before their arena closes. */
    @Override
    public void close() {
        targets.close();
        weights.close();
    }

    private void sumDegrees(Job job) {
        Arrays.fill(degrees, 0);
        forEachSlice(job, (lane, from, to) -> {
            for (int node = from; node < to; node++) {
                addToDegrees(node);
            }
        });
    }

    private void addToDegrees(int node) {
        IntArray.Slice ends = rowTargets(node);
        DoubleArray.Slice rowWeights = rowWeights(node);
        double sum = degrees[node];
        for (int i = 0; i < ends.length(); i++) {
            sum += rowWeights.get(i);
            degrees[ends.get(i)] += rowWeights.get(i);
        }
        degrees[node] = sum;
    }

    private void visitLane(Job job, int lane, Rows rows) {
        for (int from = laneStarts[lane], end = laneStarts[lane + 1]; from < end; ) {
            job.progress().stopIfCancelled();
            int to = Math.min(end, firstRowFrom(rowStarts, rowStarts[from] + EDGES_PER_SLICE));
            rows.visit(lane, from, to);
            from = to;
        }
    }

    /** Cuts the rows into ranges of about equal edges. */
    static int[] split(long[] rowStarts, int parts) {
        int rows = rowStarts.length - 1;
        int[] starts = new int[parts + 1];
        Arrays.setAll(starts, part -> part == parts ? rows : firstRowFrom(rowStarts, rowStarts[rows] / parts * part));
        return starts;
    }

    private static int firstRowFrom(long[] rowStarts, long edge) {
        int low = 0;
        int high = rowStarts.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rowStarts[middle] < edge) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
