package spectral.ranking;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Form;
import spectral.linalg.Vectors;

/**
 * Solves (a·L + b·D)·x = s for a block of right-hand sides, where L is a Laplacian and D holds its degrees. Against D
 * that matrix has a condition number that does not depend on the graph, so nothing is factored. It holds four heap
 * vectors for each right-hand side, and serves one thread.
 */
final class Diffusion {
    static final int VECTORS_PER_COLUMN = 4;

    private final Job job;
    private final BlockOperator graph;
    private final Form matrix;
    private final double conditionNumber;
    private final double[] degrees;
    // Each 0 at a node that is held still.
    private final double[] inverseDegrees;
    private final Block x;
    private final ConjugateGradients solver;

    /** Adds the right-hand sides to a block. */
    interface Demands {
        void addTo(Block block);
    }

    /** {@code matrix} is a {@linkplain Form#shifted shifted} one. */
    Diffusion(Job job, BlockOperator graph, Form matrix, double conditionNumber, int columns) {
        this.job = job;
        this.graph = graph;
        this.matrix = matrix;
        this.conditionNumber = conditionNumber;
        degrees = Objects.requireNonNull(matrix.diagonal());
        inverseDegrees = new double[degrees.length];
        x = Block.zeros(degrees.length, columns);
        solver = new ConjugateGradients(
                degrees.length,
                x.width(),
                (in, out) -> graph.multiply(job, block(in), matrix, block(out)),
                (in, out) -> block(out).setScaled(inverseDegrees, block(in)));
    }

    /** Of D − α·A, where A holds the weights. */
    static Diffusion damped(Job job, BlockOperator graph, double[] degrees, double damping, int columns) {
        return new Diffusion(
                job, graph, Form.shifted(damping, 1 - damping, degrees), (1 + damping) / (1 - damping), columns);
    }

    Block solution() {
        return x;
    }

    Block residual() {
        return block(solver.residual());
    }

    Block residualPerDegree() {
        return block(solver.preconditionedResidual());
    }

    /** ‖D^(−1/2)·r‖₂², for the residual r. */
    double energy(int column) {
        return solver.energy(column);
    }

    /**
     * For a {@link #damped} one, no entry that is free is off by more than max|r/d|/(1 − α), since the matrix's inverse
     * is positive and takes (1 − α)·d to ones. Only just after {@link #restart} does that rest on a residual computed
     * afresh.
     */
    double errorBound() {
        return Vectors.largestSize(solver.preconditionedResidual()) / matrix.b();
    }

    boolean isWithin(double error) {
        double limit = error * matrix.b();
        for (double ratio : solver.preconditionedResidual()) {
            if (Math.abs(ratio) > limit) {
                return false;
            }
        }
        return true;
    }

    /** Enough to gain 20 digits, by Chebyshev's bound. */
    int stepsToRounding() {
        return (int) Math.min(100_000, 25 * Math.sqrt(conditionNumber));
    }

    /** Goes on from the present solution, and from now on changes only the nodes that are {@code free}. */
    void restart(Demands demands, IntPredicate free) {
        Arrays.setAll(inverseDegrees, node -> free.test(node) && degrees[node] > 0 ? 1 / degrees[node] : 0);
        if (Arrays.stream(x.values()).anyMatch(value -> value != 0)) {
            graph.multiply(job, x, Form.shifted(-matrix.a(), -matrix.b(), degrees), residual());
        } else {
            residual().clear();
        }
        demands.addTo(residual());
        solver.start();
    }

    void step() {
        solver.step(x.values());
    }

    private Block block(double[] values) {
        return new Block(values, x.width());
    }
}
