package spectral.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Preconditioned conjugate gradients on one vector or on a block. A block's vectors share each pass over the matrix,
 * and keep their own step lengths. A caller with a stopping rule of its own takes one {@link #step} at a time. It holds three work
 * vectors, so it serves one thread.
 */
public final class ConjugateGradients {
    // Going further gains nothing over rounding, and the error's energy may underflow and end in 0/0.
    private static final double LEAST_TOLERANCE = 1e-14;

    private final int width;
    private final Operator matrix;
    private final Operator preconditioner;
    private final double[] residual;
    private final double[] direction;
    // The direction's product, and between steps the preconditioned residual.
    private final double[] image;
    private final double[] lengths;
    // A vector rests once its energy is at most this.
    private final double[] goals;
    private double[] energies;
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
        lengths = new double[width];
        goals = new double[width];
        energies = new double[width];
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

    /** Of the last solve. */
    public int iterations() {
        return iterations;
    }

    /** The demands less the matrix times the solution. The caller writes it before {@link #start}. */
    public double[] residual() {
        return residual;
    }

    public double[] preconditionedResidual() {
        return image;
    }

    /** The residual's, in the preconditioner's norm. */
    public double energy(int column) {
        return energies[column];
    }

    /** Of the last step. */
    double length(int column) {
        return lengths[column];
    }

    public void start() {
        preconditioner.apply(residual, image);
        System.arraycopy(image, 0, direction, 0, image.length);
        energies = dots(residual, direction);
        Arrays.fill(goals, 0);
        iterations = 0;
    }

    /** Adds a step to the solutions, in one pass over the matrix. */
    public void step(double[] x) {
        matrix.apply(direction, image);
        double[] curvatures = dots(direction, image);
        IntPredicate moves = column -> energies[column] > goals[column] && curvatures[column] != 0;
        Arrays.setAll(lengths, column -> moves.test(column) ? energies[column] / curvatures[column] : 0);
        combine(x, column -> 1, direction, column -> lengths[column]);
        combine(residual, column -> 1, image, column -> -lengths[column]);
        preconditioner.apply(residual, image);
        double[] next = dots(residual, image);
        combine(direction, column -> moves.test(column) ? next[column] / energies[column] : 0, image, column -> 1);
        energies = next;
        iterations++;
    }

    private boolean iterate(double[] x, DoubleUnaryOperator goalForEnergy, int maxIterations) {
        System.arraycopy(x, 0, residual, 0, x.length);
        Arrays.fill(x, 0);
        start();
        Arrays.setAll(goals, column -> goalForEnergy.applyAsDouble(energies[column]));
        while (iterations < maxIterations
                && !allReached()
                && Arrays.stream(energies).noneMatch(Double::isNaN)) {
            step(x);
        }
        return allReached();
    }

    private boolean allReached() {
        return IntStream.range(0, width)
                .allMatch(column -> energies[column] <= goals[column] && Double.isFinite(goals[column]));
    }

    /** The kernels go eight elements at a time, which suits any width that divides eight. */
    private int kernelEnd() {
        return Kernels.WIDTH % width == 0 ? residual.length / Kernels.WIDTH * Kernels.WIDTH : 0;
    }

    private double[] dots(double[] a, double[] b) {
        double[] sums = new double[width];
        double[] parts = kernelEnd() == 0 ? new double[0] : Kernels.ACTIVE.dots(a, b);
        for (int i = 0; i < parts.length; i++) {
            sums[i % width] += parts[i];
        }
        for (int i = kernelEnd(); i < a.length; i++) {
            sums[i % width] += a[i] * b[i];
        }
        return sums;
    }

    private void combine(double[] target, IntToDoubleFunction kept, double[] source, IntToDoubleFunction added) {
        double[] keeping = new double[Math.max(width, Kernels.WIDTH)];
        double[] adding = new double[keeping.length];
        Arrays.setAll(keeping, i -> kept.applyAsDouble(i % width));
        Arrays.setAll(adding, i -> added.applyAsDouble(i % width));
        if (kernelEnd() > 0) {
            Kernels.ACTIVE.combine(target, keeping, source, adding);
        }
        for (int i = kernelEnd(); i < target.length; i++) {
            target[i] = keeping[i % width] * target[i] + adding[i % width] * source[i];
        }
    }
}
