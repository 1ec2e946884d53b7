package spectral.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Preconditioned conjugate gradients on one vector or on a block. A block's vectors share each pass over the matrix,
 * and keep their own step lengths. It holds three work vectors, so it serves one thread.
 */
public final class ConjugateGradients {
    // Going further gains nothing over rounding, and the error's energy may underflow and end in 0/0.
    private static final double LEAST_TOLERANCE = 1e-14;

    private final int width;
    private final Operator matrix;
    private final Operator preconditioner;
    private final double[] residual;
    private final double[] direction;
    private final double[] image;
    private int iterations;

    /** A linear map that overwrites its output. */
    public interface Operator {
        void apply(double[] input, double[] output);
    }

    public ConjugateGradients(int size, int width, Operator matrix, Operator preconditioner) {
        this.width = width;
        this.matrix = matrix;
        this.preconditioner = preconditioner;
        residual = new double[Math.multiplyExact(size, width)];
        direction = new double[residual.length];
        image = new double[residual.length];
    }

    /**
     * Replaces demands by their solutions, and returns whether all reached the tolerance. That is relative, and in the
     * preconditioner's norm, which stands for the error's energy: a weak cut counts as much as a heavy edge.
     */
    public boolean solve(double[] x, double tolerance, int maxIterations) {
        double reachable = Math.max(LEAST_TOLERANCE, tolerance);
        return iterate(x, energy -> Math.abs(energy) * reachable * reachable, maxIterations);
    }

    /** The same, until the error's energy is at most {@code goal}. */
    boolean solveTo(double[] x, double goal, int maxIterations) {
        return iterate(x, energy -> goal, maxIterations);
    }

    private boolean iterate(double[] x, DoubleUnaryOperator goalForEnergy, int maxIterations) {
        System.arraycopy(x, 0, residual, 0, x.length);
        Arrays.fill(x, 0);
        preconditioner.apply(residual, direction);
        double[] energies = Columns.dots(residual, direction, width);
        double[] goals = Arrays.stream(energies).map(goalForEnergy).toArray();
        double[] factors = new double[width];
        for (iterations = 0; iterations < maxIterations && !allReached(energies, goals); iterations++) {
            matrix.apply(direction, image);
            double[] curvatures = Columns.dots(direction, image, width);
            Arrays.setAll(
                    factors, column -> energies[column] > goals[column] ? energies[column] / curvatures[column] : 0);
            Columns.addScaled(x, factors, direction);
            Arrays.setAll(factors, column -> -factors[column]);
            Columns.addScaled(residual, factors, image);
            preconditioner.apply(residual, image);
            double[] next = Columns.dots(residual, image, width);
            Arrays.setAll(factors, column -> energies[column] > goals[column] ? next[column] / energies[column] : 0);
            Columns.scaleAndAdd(direction, factors, image);
            System.arraycopy(next, 0, energies, 0, width);
            if (Arrays.stream(energies).anyMatch(Double::isNaN)) {
                return false;
            }
        }
        return allReached(energies, goals);
    }

    /** Of the last solve. */
    public int iterations() {
        return iterations;
    }

    private boolean allReached(double[] energies, double[] goals) {
        for (int column = 0; column < width; column++) {
            if (!(energies[column] <= goals[column] && Double.isFinite(goals[column]))) {
                return false;
            }
        }
        return true;
    }
}
