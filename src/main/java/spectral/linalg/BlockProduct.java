package spectral.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * A graph's Laplacian times any number of vectors, on all the job's threads. It interleaves up to four at a time, so that
 * they share each pass and each node's cache line. It keeps up to 32 bytes a node for each lane, and serves one call at a time.
 */
public final class BlockProduct {
    private static final int NODES_PER_TASK = 1 << 13;

    private final Graph graph;
    private final @Nullable PackedRows rows;
    private double[] interleaved = new double[0];
    private double[][] laneSums = new double[0][];

    public BlockProduct(Graph graph) {
        this(graph, null);
    }

    /** One or two vectors of a flat grounding go through the rows, if there are any. */
    @Internal
    public BlockProduct(Graph graph, @Nullable PackedRows rows) {
        this.graph = graph;
        this.rows = rows;
    }

    /** Overwrites y. */
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        int most = grounding.isFlat() ? Kernels.QUAD : 1;
        for (int first = 0; first < x.length; first += most) {
            int end = Math.min(x.length, first + most);
            multiplyTogether(job, grounding, Arrays.copyOfRange(x, first, end), Arrays.copyOfRange(y, first, end));
        }
    }

    private void multiplyTogether(Job job, Grounding grounding, double[][] x, double[][] y) {
        int width = x.length == 3 ? Kernels.QUAD : x.length;
        int length = Math.multiplyExact(width, graph.nodeCount());
        int tasks = (graph.nodeCount() + NODES_PER_TASK - 1) / NODES_PER_TASK;
        if (width > 1) {
            interleaved = interleaved.length < length ? new double[length] : interleaved;
            job.forEach(tasks, task -> interleave(x, width, task * NODES_PER_TASK));
        }
        if (rows == null || !grounding.isFlat() || width > 2) {
            scatter(job, grounding, x[0], width);
            job.forEach(tasks, task -> collect(y, width, task * NODES_PER_TASK, grounding.isFlat()));
        } else if (width == 1) {
            rows.multiply(job, x[0], y[0]);
        } else {
            rows.multiplyPair(job, interleaved, y[0], y[1]);
        }
    }

    /** Into the lanes' sums, of the single vector if the width is 1. */
    private void scatter(Job job, Grounding grounding, double[] single, int width) {
        if (laneSums.length == 0 || laneSums[0].length < width * graph.nodeCount()) {
            laneSums = new double[graph.laneCount()][width * graph.nodeCount()];
        }
        graph.forEachLane(job, (lane, from, to) -> {
            double[] sums = laneSums[lane];
            if (!grounding.isFlat()) {
                graph.forEachEdge(
                        from,
                        to,
                        (source, target, weight) -> grounding.addFlow(
                                source, target, weight * grounding.drop(source, target, single), sums));
            } else if (width == 1) {
                ScalarKernels.addSingleFlows(graph, from, to, single, sums);
            } else if (width == 2) {
                ScalarKernels.addPairFlows(graph, from, to, interleaved, sums);
            } else {
                Kernels.ACTIVE.addQuadFlows(graph, from, to, interleaved, sums);
            }
        });
    }

    private void interleave(double[][] x, int width, int from) {
        int to = Math.min(graph.nodeCount(), from + NODES_PER_TASK);
        for (int column = 0; column < width; column++) {
            // A spare column repeats one, since stale values could be subnormal and slow.
            double[] vector = x[Math.min(column, x.length - 1)];
            for (int node = from; node < to; node++) {
                interleaved[node * width + column] = vector[node];
            }
        }
    }

    /** Leaves the lanes' sums at 0. In a flat grounding, a lane reaches no node below its first row. */
    private void collect(double[][] y, int width, int from, boolean flat) {
        int to = Math.min(graph.nodeCount(), from + NODES_PER_TASK);
        double[] total = laneSums[0];
        for (int lane = 1; lane < laneSums.length && (!flat || graph.laneStart(lane) < to); lane++) {
            double[] sums = laneSums[lane];
            for (int i = from * width; i < to * width; i++) {
                total[i] += sums[i];
            }
            Arrays.fill(sums, from * width, to * width, 0);
        }
        for (int column = 0; column < y.length; column++) {
            double[] product = y[column];
            for (int node = from; node < to; node++) {
                product[node] = total[node * width + column];
            }
        }
        Arrays.fill(total, from * width, to * width, 0);
    }
}
