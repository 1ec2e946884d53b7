package spectral.linalg;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * A sparse factorization that equals a grounded Laplacian in expectation, for use as a preconditioner.
 *
 * <p>The method is Kyng and Sachdeva's, in the practical form of Gao, Kyng and Spielman: eliminate a node of least
 * degree, and replace the clique on its neighbours by a sampled tree. That form has no proof, so its quality shows only
 * in the iterations that a solve takes. Nothing is subtracted, so weak edges keep their precision. It takes O(m log n)
 * entries of 12 bytes, in practice 2 to 5 per edge, which live in the job's arena.
 */
public final class ApproximateCholesky implements Preconditioner {
    private final Grounding grounding;
    private final int[] roots;
    private final int[] order;
    private final double[] inversePivots;
    private final long[] columnStarts;
    private final SparseRows shares;

    /** The graph is a flattened one, and each of its components holds a root of the grounding. */
    public ApproximateCholesky(Job job, Graph graph, Grounding grounding, long seed) {
        this.grounding = grounding;
        roots = IntStream.range(0, graph.nodeCount()).filter(grounding::isRoot).toArray();
        order = new int[graph.nodeCount() - roots.length];
        inversePivots = new double[order.length];
        columnStarts = new long[order.length + 1];
        shares = new SparseRows(job.arena().ints(graph.edgeCount()), job.arena().doubles(graph.edgeCount()));
        try (Job scratch = job.scope()) {
            EliminationGraph remaining = new EliminationGraph(scratch, graph, grounding, seed);
            for (int column = 0; column < order.length; column++) {
                job.progress().stopIfCancelled();
                order[column] = remaining.eliminateNext();
                storeColumn(column, remaining);
            }
        }
        shares.nodes().resize(entryCount());
        shares.values().resize(entryCount());
    }

    /** For any graph with the grounding's components. */
    public static ApproximateCholesky of(Job job, Graph graph, Grounding grounding, long seed) {
        try (Job scratch = job.scope()) {
            return new ApproximateCholesky(job, grounding.flatten(scratch, graph), grounding, seed);
        }
    }

    @Override
    public Grounding grounding() {
        return grounding;
    }

    @Override
    public void solve(Job job, double[] demand, double[] x) {
        System.arraycopy(demand, 0, x, 0, x.length);
        solve(job, x);
    }

    public long entryCount() {
        return columnStarts[order.length];
    }

    /** Replaces a demand by the potentials that the factorization gives for it. */
    public void solve(Job job, double[] x) {
        passOn(job, x);
        substitute(job, x);
    }

    /** The same for about L + shift·M, given the diagonal of M after {@link #passOn}. Only the pivots change. */
    void solveShifted(Job job, double[] x, double shift, double[] gatheredMasses) {
        passOn(job, x);
        for (int column = 0; column < order.length; column++) {
            x[order[column]] /= 1 + shift * gatheredMasses[order[column]] * inversePivots[column];
        }
        substitute(job, x);
    }

    /** Each node, as it is eliminated, passes what it has gathered on to its neighbours. */
    void passOn(Job job, double[] x) {
        for (int column = 0; column < order.length; column++) {
            job.tick(column);
            scatter(column, x);
        }
    }

    private void substitute(Job job, double[] x) {
        for (int root : roots) {
            x[root] = 0;
        }
        for (int column = order.length - 1; column >= 0; column--) {
            job.tick(column);
            gather(column, x);
        }
    }

    @Override
    public void draw(Job job, RandomGenerator random, double[] demand) {
        Arrays.fill(demand, 0);
        for (int column = order.length - 1; column >= 0; column--) {
            job.tick(column);
            demand[order[column]] = -random.nextGaussian() / Math.sqrt(inversePivots[column]);
            scatter(column, demand);
            demand[order[column]] *= -1;
        }
    }

    /** The same for a block of {@link Kernels#WIDTH} vectors. */
    public void solveBlock(Job job, double[] x) {
        for (int column = 0; column < order.length; column++) {
            job.tick(column);
            Kernels.ACTIVE.scatter(shares, columnStarts[column], columnStarts[column + 1], order[column], x);
        }
        for (int root : roots) {
            Arrays.fill(x, root * Kernels.WIDTH, (root + 1) * Kernels.WIDTH, 0);
        }
        for (int column = order.length - 1; column >= 0; column--) {
            job.tick(column);
            Kernels.ACTIVE.gather(
                    shares, columnStarts[column], columnStarts[column + 1], order[column], inversePivots[column], x);
        }
    }

    private void scatter(int column, double[] x) {
        IntArray.Slice nodes = shares.nodes().slice(columnStarts[column], columnStarts[column + 1]);
        DoubleArray.Slice values = shares.values().slice(columnStarts[column], columnStarts[column + 1]);
        double demand = x[order[column]];
        for (int i = 0; i < nodes.length(); i++) {
            x[nodes.get(i)] += values.get(i) * demand;
        }
    }

    private void gather(int column, double[] x) {
        IntArray.Slice nodes = shares.nodes().slice(columnStarts[column], columnStarts[column + 1]);
        DoubleArray.Slice values = shares.values().slice(columnStarts[column], columnStarts[column + 1]);
        double potential = x[order[column]] * inversePivots[column];
        for (int i = 0; i < nodes.length(); i++) {
            potential += values.get(i) * x[nodes.get(i)];
        }
        x[order[column]] = potential;
    }

    private void storeColumn(int column, EliminationGraph remaining) {
        long start = columnStarts[column];
        long end = start + remaining.neighbourCount();
        shares.nodes().growTo(end);
        shares.values().growTo(end);
        for (int position = 0; position < remaining.neighbourCount(); position++) {
            shares.nodes().set(start + position, remaining.neighbour(position));
            shares.values().set(start + position, remaining.weight(position) / remaining.totalWeight());
        }
        inversePivots[column] = 1 / remaining.totalWeight();
        columnStarts[column + 1] = end;
    }
}
