package spectral.analysis;

import java.util.Arrays;
import java.util.function.IntPredicate;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.linalg.ConjugateGradients;
import spectral.linalg.Form;
import spectral.linalg.Vectors;

/**
 * Solves (D − α·A)·x = b for a block of right-hand sides, where A holds the weights and D the degrees. Against D that
 * matrix has the condition number (1 + α)/(1 − α) on any graph, so nothing is factored.
 *
 * <p>For a residual r, no entry of x is off by more than max|r/d|/(1 − α), since the matrix's inverse is positive and takes (1 − α)·d to
 * ones. It holds four heap vectors for each right-hand side, and serves one thread.
 */
final class Diffusion {
    static final int VECTORS_PER_COLUMN = 4;

    private final Job job;
    private final BlockOperator graph;
    private final double damping;
    private final double[] degrees;
    // Each 0 at a node that is held still.
    private final double[] inverseDegrees;
    private final Block x;
    private final ConjugateGradients solver;

    /** Adds the right-hand sides to a block. */
    interface Demands {
        void addTo(Block block);
    }

    Diffusion(Job job, BlockOperator graph, double[] degrees, double damping, int columns) {
        this.job = job;
        this.graph = graph;
        this.degrees = degrees;
        this.damping = damping;
        inverseDegrees = new double[degrees.length];
        x = Block.zeros(degrees.length, columns);
        Form matrix = Form.shifted(damping, 1 - damping, degrees);
        solver = new ConjugateGradients(
                degrees.length,
                x.width(),
                (in, out) -> graph.multiply(job, block(in), matrix, block(out)),
                (in, out) -> block(out).setScaled(inverseDegrees, block(in)));
    }

    Block solution() {
        return x;
    }

    Block residual() {
        return block(solver.residual());
    }

    /** On the error of every entry that is not held still. Only just after {@link #restart} does it rest on a residual computed afresh. */
    double errorBound() {
        return Vectors.largestSize(solver.preconditionedResidual()) / (1 - damping);
    }

    boolean isWithin(double error) {
        double limit = error * (1 - damping);
        for (double ratio : solver.preconditionedResidual()) {
            if (Math.abs(ratio) > limit) {
                return false;
            }
        }
        return true;
    }

    /** Enough to gain 20 digits, by Chebyshev's bound. */
    int stepsToRounding() {
        return (int) Math.min(100_000, 25 * Math.sqrt((1 + damping) / (1 - damping)));
    }

    /** Goes on from the present solution, and from now on changes only the nodes that are {@code free}. */
    void restart(Demands demands, IntPredicate free) {
        Arrays.setAll(inverseDegrees, node -> free.test(node) && degrees[node] > 0 ? 1 / degrees[node] : 0);
        if (Arrays.stream(x.values()).anyMatch(value -> value != 0)) {
            graph.multiply(job, x, Form.shifted(-damping, damping - 1, degrees), residual());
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
