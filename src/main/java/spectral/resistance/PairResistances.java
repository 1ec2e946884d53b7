package spectral.resistance;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Grounding;
import spectral.linalg.Kernels;
import spectral.linalg.LaplacianSolver;
import spectral.memory.DoubleArray;
import spectral.memory.LongArray;
import spectral.memory.LongList;

/**
 * Effective resistances of chosen pairs, each by a solve: eight at a time and on all threads, with one factorization. A
 * resistance's relative error is the square of its solve's, so the solves can stop early. Many pairs among few nodes go
 * through {@link NodeSolves} first.
 */
public final class PairResistances {
    private static final int MOST_ITERATIONS = 2000;

    private PairResistances() {}

    /**
     * Returns true resistances in the job's arena: 0 for a node with itself, and infinite across components.
     *
     * @param pairs gives each pair as a {@link spectral.graph.Pairs#of}
     */
    public static DoubleArray of(
            Job job,
            Graph graph,
            ApproximateCholesky preconditioner,
            long count,
            LongUnaryOperator pairs,
            double tolerance) {
        DoubleArray resistances = job.arena().doubles(count);
        try (LongArray ends = job.arena().longs(count);
                LongList open = new LongList(job.arena())) {
            for (long index = 0; index < count; index++) {
                job.tick(index);
                ends.set(index, pairs.applyAsLong(index));
            }
            NodeSolves.fill(job, graph, preconditioner, ends, tolerance, resistances);
            for (long index = 0; index < count; index++) {
                resistances.set(index, Math.scalb(resistances.get(index), -graph.unitExponent()));
                if (resistances.get(index) == 0) {
                    open.add(index);
                }
            }
            solveEach(job, graph, preconditioner, ends, open, tolerance, resistances);
        }
        return resistances;
    }

    private static void solveEach(
            Job job,
            Graph graph,
            ApproximateCholesky preconditioner,
            LongArray ends,
            LongList open,
            double tolerance,
            DoubleArray resistances) {
        long count = open.size();
        Grounding grounding = preconditioner.grounding();
        int width = grounding.isFlat() && count > 2 ? Kernels.WIDTH : 1;
        AtomicLong next = new AtomicLong();
        job.forEach((int) Math.min(job.workers().threads(), (count + width - 1) / width), thread -> {
            LaplacianSolver solver = new LaplacianSolver(job, graph, preconditioner);
            ConjugateGradients solves = width == 1 ? solver.forVectors() : solver.forBlocks();
            for (long first; (first = next.getAndAdd(width)) < count; ) {
                job.progress().report("resistances", (double) first / count);
                long[] block = new long[(int) Math.min(width, count - first)];
                for (int column = 0; column < block.length; column++) {
                    block[column] = ends.get(open.get(first + column));
                }
                double[] values = solve(graph, grounding, solves, width, block, 0.05 * Math.sqrt(tolerance));
                for (int column = 0; column < block.length; column++) {
                    resistances.set(open.get(first + column), Math.scalb(values[column], -graph.unitExponent()));
                }
            }
        });
    }

    static void solve(ConjugateGradients solves, double[] x, double tolerance) {
        if (!solves.solve(x, tolerance, MOST_ITERATIONS)) {
            throw new InputException("A solve for the resistances did not converge. Ask for less precision, or narrow"
                    + " the range of the weights.");
        }
    }

    private static double[] solve(
            Graph graph, Grounding grounding, ConjugateGradients solves, int width, long[] block, double tolerance) {
        double[] x = new double[graph.nodeCount() * width];
        double[] values = new double[block.length];
        for (int column = 0; column < block.length; column++) {
            int source = Pairs.first(block[column]);
            int target = Pairs.second(block[column]);
            if (grounding.rootOf(source) != grounding.rootOf(target)) {
                values[column] = Double.POSITIVE_INFINITY;
            } else if (width == 1) {
                grounding.addFlow(source, target, 1, x);
            } else {
                x[source * width + column]++;
                x[target * width + column]--;
            }
        }
        solve(solves, x, tolerance);
        for (int column = 0; column < block.length; column++) {
            int source = Pairs.first(block[column]);
            int target = Pairs.second(block[column]);
            if (values[column] == 0) {
                values[column] = width == 1
                        ? grounding.drop(source, target, x)
                        : x[source * width + column] - x[target * width + column];
            }
        }
        return values;
    }
}
