package spectral.linalg;

import java.util.Arrays;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * A graph's Laplacian times any number of vectors, on all the job's threads. It interleaves up to four at a time, so that
 * they share each pass and each node's cache line. It keeps up to 32 bytes a node for each lane, and serves one call at a time.
 */
public final class BlockProduct {
    private static final int NODES_PER_TASK = 1 << 13;

    private final Graph graph;
    private double[] packed = new double[0];
    private double[][] laneSums = new double[0][];

    public BlockProduct(Graph graph) {
        this.graph = graph;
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
        if (laneSums.length == 0 || laneSums[0].length < length) {
            packed = new double[width == 1 ? 0 : length];
            laneSums = new double[graph.laneCount()][length];
        }
        int tasks = (graph.nodeCount() + NODES_PER_TASK - 1) / NODES_PER_TASK;
        job.forEach(width == 1 ? 0 : tasks, task -> pack(x, width, task * NODES_PER_TASK));
        graph.forEachLane(job, (lane, from, to) -> {
            double[] sums = laneSums[lane];
            if (!grounding.isFlat()) {
                graph.forEachEdge(
                        from,
                        to,
                        (source, target, weight) ->
                                grounding.addFlow(source, target, weight * grounding.drop(source, target, x[0]), sums));
            } else if (width == 1) {
                ScalarKernels.addSingleFlows(graph, from, to, x[0], sums);
            } else if (width == 2) {
                ScalarKernels.addPairFlows(graph, from, to, packed, sums);
            } else {
                Kernels.ACTIVE.addQuadFlows(graph, from, to, packed, sums);
            }
        });
        job.forEach(tasks, task -> collect(y, width, task * NODES_PER_TASK, grounding.isFlat()));
    }

    private void pack(double[][] x, int width, int from) {
        int to = Math.min(graph.nodeCount(), from + NODES_PER_TASK);
        for (int column = 0; column < width; column++) {
            // A spare column repeats one, since stale values could be subnormal and slow.
            double[] vector = x[Math.min(column, x.length - 1)];
            for (int node = from; node < to; node++) {
                packed[node * width + column] = vector[node];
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
