package spectral.linalg;

import java.util.Arrays;
import java.util.SplittableRandom;
import spectral.graph.InputException;
import spectral.graph.Job;

/** The recurrence from one Gaussian start of {@link Lanczos}, which multiplies by the numerator for it. */
final class LanczosRun {
    private static final int MOST_SOLVE_ITERATIONS = 2000;
    private static final double ROUNDING = 1e-13;

    private final Job job;
    private final Laplacian denominator;
    private final RepeatedSolves solver;
    private final double tolerance;
    private final Tridiagonal coefficients = new Tridiagonal();
    private final double leastWeight;
    private double[] vector;
    private double[] next;
    private double[] image;
    private double[] previousImage;
    private double beta;
    private boolean exhausted;

    /** {@code failure} is the chance with which {@link #bounds} may be wrong at each end. */
    LanczosRun(Job job, LaplacianSolver solves, double tolerance, double failure, long seed) {
        this.job = job;
        denominator = solves.laplacian();
        solver = solves.forRepeatedSolves();
        this.tolerance = tolerance;
        vector = new double[denominator.size()];
        image = new double[vector.length];
        previousImage = new double[vector.length];
        next = denominator.randomDemand(job, new SplittableRandom(seed));
        // A standard normal lies this near to 0 with at most that chance.
        double leastComponent = failure * Math.sqrt(Math.PI / 2);
        leastWeight = Math.min(1, Math.pow(leastComponent / solveForNextVector(), 2));
    }

    boolean isExhausted() {
        return exhausted;
    }

    double[] vector() {
        return vector;
    }

    /** Where {@link #step} expects the numerator times {@link #vector}. */
    double[] emptyProduct() {
        Arrays.fill(next, 0);
        return next;
    }

    void step() {
        double alpha = Vectors.dot(vector, next);
        for (int node = 0; node < next.length; node++) {
            next[node] -= alpha * image[node] + beta * previousImage[node];
        }
        beta = solveForNextVector();
        requirePrecision(Double.isFinite(alpha) && Double.isFinite(beta));
        coefficients.append(alpha, beta);
        exhausted = beta <= ROUNDING * Math.abs(alpha);
    }

    Interval reached() {
        return coefficients.ritzValues();
    }

    Interval bounds() {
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
