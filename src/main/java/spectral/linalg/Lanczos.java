package spectral.linalg;

import java.util.SplittableRandom;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;

/**
 * Brackets the range of xᵀAx / xᵀBx for two Laplacians, where no edge of A joins two components of B.
 *
 * <p>{@link #reached} lies inside the true range. {@link #bounds} holds it, unless the Gaussian start was nearly
 * orthogonal to an extreme eigenvector, which has probability {@link #FAILURE_PROBABILITY}. That is proved for exact
 * arithmetic (see {@link Tridiagonal}); the allowance for inexact solves is an estimate. Each step is one pass over A
 * and one solve in B, and the run can be continued at any time. It holds eight heap vectors.
 */
public final class Lanczos {
    public static final double FAILURE_PROBABILITY = 1e-6;

    // A standard normal lies this near to 0 with half that probability: one half for each end of the range.
    private static final double LEAST_COMPONENT = FAILURE_PROBABILITY / 2 * Math.sqrt(Math.PI / 2);
    private static final int MOST_SOLVE_ITERATIONS = 2000;
    private static final double ROUNDING = 1e-13;

    private final Job job;
    private final Laplacian numerator;
    private final Laplacian denominator;
    private final ConjugateGradients solver;
    private final double tolerance;
    private final Tridiagonal coefficients = new Tridiagonal();
    private final double leastWeight;
    private double[] vector;
    private double[] next;
    private double[] image;
    private double[] previousImage;
    private double beta;
    private boolean exhausted;

    public Lanczos(Job job, Graph numerator, LaplacianSolver denominator, double solveTolerance, long seed) {
        this.job = job;
        this.numerator = new Laplacian(numerator, denominator.grounding());
        this.denominator = denominator.laplacian();
        solver = denominator.forVectors();
        tolerance = solveTolerance;
        vector = new double[numerator.nodeCount()];
        image = new double[vector.length];
        previousImage = new double[vector.length];
        next = this.denominator.randomDemand(job, new SplittableRandom(seed));
        double length = solveForNextVector();
        leastWeight = Math.min(1, Math.pow(LEAST_COMPONENT / length, 2));
    }

    public int steps() {
        return coefficients.size();
    }

    /** True once the start's whole invariant subspace is spanned, when further steps would change nothing. */
    public boolean isExhausted() {
        return exhausted;
    }

    public void advance(int steps) {
        for (int step = 0; step < steps && !exhausted; step++) {
            numerator.multiply(job, vector, next);
            double alpha = Vectors.dot(vector, next);
            for (int node = 0; node < next.length; node++) {
                next[node] -= alpha * image[node] + beta * previousImage[node];
            }
            beta = solveForNextVector();
            requirePrecision(Double.isFinite(alpha) && Double.isFinite(beta));
            coefficients.append(alpha, beta);
            exhausted = beta <= ROUNDING * Math.abs(alpha);
        }
    }

    /** Values that some vector attains. */
    public Interval reached() {
        return coefficients.ritzValues();
    }

    /** Values that no vector passes. */
    public Interval bounds() {
        Interval range = coefficients.rangeOfWeight(leastWeight);
        double allowance = 3 * tolerance * coefficients.largestOffDiagonal() + ROUNDING * range.high();
        return new Interval(Math.max(0, range.low() - allowance), range.high() + allowance);
    }

    /** Turns the demand in {@code next} into the new unit vector, and returns the length that it had. */
    private double solveForNextVector() {
        requirePrecision(solver.solve(next, tolerance, MOST_SOLVE_ITERATIONS));
        double[] solution = next;
        double[] solutionImage = previousImage;
        next = vector;
        vector = solution;
        previousImage = image;
        image = solutionImage;
        denominator.multiply(job, vector, image);
        double length = Math.sqrt(Math.max(0, Vectors.dot(vector, image)));
        for (int node = 0; length > 0 && node < vector.length; node++) {
            vector[node] /= length;
            image[node] /= length;
        }
        return length;
    }

    private static void requirePrecision(boolean held) {
        if (!held) {
            throw new InputException("Floating point cannot measure ε here: the weights are too far apart. Narrow"
                    + " their range, for example by setting the smallest ones to 0.");
        }
    }
}
