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
        this(new double[3][Math.multiplyExact(size, width)], width, matrix, preconditioner);
    }

    private ConjugateGradients(double[][] work, int width, Operator matrix, Operator preconditioner) {
        this.width = width;
        this.matrix = matrix;
        this.preconditioner = preconditioner;
        residual = work[0];
        direction = work[1];
        image = work[2];
    }

    /** It shares the work vectors, so the two must take turns. */
    ConjugateGradients withPreconditioner(Operator other) {
        return new ConjugateGradients(new double[][] {residual, direction, image}, width, matrix, other);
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
        double[] energies = new double[width];
        Arrays.setAll(energies, column -> dot(residual, direction, column));
        double[] goals = new double[width];
        Arrays.setAll(goals, column -> goalForEnergy.applyAsDouble(energies[column]));
        for (iterations = 0; iterations < maxIterations && !allReached(energies, goals); iterations++) {
            matrix.apply(direction, image);
            for (int column = 0; column < width; column++) {
                if (energies[column] > goals[column]) {
                    advance(x, column, energies[column] / dot(direction, image, column));
                }
            }
            preconditioner.apply(residual, image);
            for (int column = 0; column < width; column++) {
                if (energies[column] > goals[column]) {
                    double energy = dot(residual, image, column);
                    turn(column, energy / energies[column]);
                    energies[column] = energy;
                }
            }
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

    private double dot(double[] a, double[] b, int column) {
        double sum = 0;
        for (int i = column; i < a.length; i += width) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private void advance(double[] x, int column, double step) {
        for (int i = column; i < x.length; i += width) {
            x[i] += step * direction[i];
            residual[i] -= step * image[i];
        }
    }

    private void turn(int column, double carry) {
        for (int i = column; i < direction.length; i += width) {
            direction[i] = image[i] + carry * direction[i];
        }
    }
}
