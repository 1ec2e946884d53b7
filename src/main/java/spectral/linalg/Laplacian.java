package spectral.linalg;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * A stored graph's Laplacian times a block, or times any number of vectors. It sums flows, w·(xᵤ − xᵥ), so a weak edge between heavy clusters is
 * not lost to rounding. With a {@link RowMatrix} it gathers along
 * that. Without, it reads each edge once, and keeps up to 32 bytes a node for each lane. It serves one call at a time.
 */
public final class Laplacian implements BlockOperator {
    private static final int NODES_PER_TASK = 1 << 11;

    private final Graph graph;
    private final @Nullable RowMatrix rows;
    private final Interleaving interleaving = new Interleaving();
    private double[][] laneSums = new double[0][];

    public Laplacian(Graph graph) {
        this(graph, null);
    }

    public Laplacian(Graph graph, @Nullable RowMatrix rows) {
        this.graph = graph;
        this.rows = rows;
    }

    public Graph graph() {
        return graph;
    }

    /** A product with eight vectors keeps no work space, so several threads may ask for that at once. */
    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        if (rows != null) {
            rows.multiply(job, x, x, form, y);
        } else if (x.width() == Kernels.WIDTH) {
            // Such blocks are solved side by side, one on each thread.
            boolean plain = form.equals(Form.LAPLACIAN);
            double[] sums = plain ? y.values() : new double[y.values().length];
            Arrays.fill(sums, 0);
            graph.forEachSlice(job, (lane, from, to) -> Kernels.ACTIVE.addEdgeFlows(graph, from, to, x, sums));
            form.finish(0, plain ? 0 : graph.nodeCount(), sums, x, y);
        } else {
            sumByLanes(
                    job,
                    x,
                    form,
                    y,
                    true,
                    (lane, from, to) -> Kernels.ACTIVE.addEdgeFlows(graph, from, to, x, laneSums[lane]));
        }
    }

    /** Y = L·X for the values of a block of {@link Kernels#WIDTH} vectors. */
    public void multiplyBlock(Job job, double[] x, double[] y) {
        multiply(job, new Block(x, Kernels.WIDTH), Form.LAPLACIAN, new Block(y, Kernels.WIDTH));
    }

    public void multiply(Job job, Grounding grounding, double[] x, double[] y) {
        multiply(job, grounding, new double[][] {x}, new double[][] {y});
    }

    /** A Gaussian vector with covariance L. Solving for it favours no direction, in L's own norm. */
    public double[] randomDemand(Job job, Grounding grounding, RandomGenerator random) {
        double[] demand = new double[graph.nodeCount()];
        graph.forEachEdge(job, (source, target, weight) -> {
            grounding.addFlow(source, target, Math.sqrt(weight) * random.nextGaussian(), demand);
        });
        return demand;
    }

    /** Overwrites y. */
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        if (grounding.isFlat()) {
            interleaving.multiply(job, this, x, y);
            return;
        }
        for (int column = 0; column < x.length; column++) {
            double[] vector = x[column];
            sumByLanes(
                    job,
                    Block.of(vector),
                    Form.LAPLACIAN,
                    Block.of(y[column]),
                    false,
                    (lane, from, to) -> graph.forEachEdge(
                            from,
                            to,
                            (source, target, weight) -> grounding.addFlow(
                                    source, target, weight * grounding.drop(source, target, vector), laneSums[lane])));
        }
    }

    /** Leaves the lanes' sums at 0. In a flat grounding, a lane reaches no node below its first row. */
    private void sumByLanes(Job job, Block x, Form form, Block y, boolean flat, Graph.Rows addFlows) {
        if (laneSums.length == 0 || laneSums[0].length < x.values().length) {
            laneSums = new double[graph.laneCount()][x.values().length];
        }
        graph.forEachLane(job, addFlows);
        job.forEachOnCores((graph.nodeCount() + NODES_PER_TASK - 1) / NODES_PER_TASK, task -> {
            int from = task * NODES_PER_TASK;
            int to = Math.min(graph.nodeCount(), from + NODES_PER_TASK);
            double[] total = laneSums[0];
            for (int lane = 1; lane < laneSums.length && (!flat || graph.laneStart(lane) < to); lane++) {
                double[] sums = laneSums[lane];
                for (int i = from * x.width(); i < to * x.width(); i++) {
                    total[i] += sums[i];
                }
                Arrays.fill(sums, from * x.width(), to * x.width(), 0);
            }
            form.finish(from, to, total, x, y);
            Arrays.fill(total, from * x.width(), to * x.width(), 0);
        });
    }
}
