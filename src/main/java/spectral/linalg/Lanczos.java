package spectral.linalg;

import java.util.List;
import java.util.function.Function;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;

/**
 * Brackets the range of xᵀAx / xᵀBx for two Laplacians, where no edge of A joins two components of B.
 *
 * <p>{@link #reached} lies inside the true range. {@link #bounds} holds it, unless every Gaussian start was nearly
 * orthogonal to an extreme eigenvector, which has probability {@link #FAILURE_PROBABILITY}. That is proved for exact
 * arithmetic (see {@link Tridiagonal}); the allowance for inexact solves is an estimate. Each step is one pass over A
 * and, for each start, one solve in B. It can be continued at any time, and holds nine heap vectors a start.
 */
public final class Lanczos {
    public static final double FAILURE_PROBABILITY = 1e-6;

    // Independent starts may each fail more often, so together they need under half the passes that one needs.
    private static final int STARTS_FOR_A_STREAM = 4;
    // Two starts need two thirds of the passes, and their solves run side by side.
    private static final long LEAST_EDGES_FOR_TWO_STARTS = 1 << 19;

    private final Job job;
    private final Products numerator;
    private final List<LanczosRun> runs;
    private int steps;

    /** Gives the numerator times each vector of x, in the zeroed vectors of y. */
    public interface Products {
        void multiply(double[][] x, double[][] y);
    }

    private Lanczos(Job job, Products numerator, int starts, LaplacianSolver denominator, double tolerance, long seed) {
        this.job = job;
        this.numerator = numerator;
        // Half of the probability goes to each end of the range.
        double failure = Math.pow(FAILURE_PROBABILITY / 2, 1.0 / starts);
        LanczosRun[] begun = new LanczosRun[starts];
        job.forEach(
                starts,
                start -> begun[start] = new LanczosRun(
                        job, denominator.forAnotherThread(), tolerance, failure, Hashing.hash(seed, start)));
        runs = List.of(begun);
    }

    public static Lanczos of(Job job, Graph numerator, LaplacianSolver denominator, double solveTolerance, long seed) {
        Laplacian laplacian = new Laplacian(numerator, denominator.grounding());
        Products products = (x, y) -> {
            if (x.length == 2) {
                laplacian.multiplyPair(job, x, y);
            } else {
                laplacian.multiply(job, x[0], y[0]);
            }
        };
        boolean paired = denominator.grounding().isFlat() && numerator.edgeCount() >= LEAST_EDGES_FOR_TWO_STARTS;
        return new Lanczos(job, products, paired ? 2 : 1, denominator, solveTolerance, seed);
    }

    /** For a numerator whose passes are dear. */
    public static Lanczos ofStream(
            Job job, Products products, LaplacianSolver denominator, double solveTolerance, long seed) {
        return new Lanczos(job, products, STARTS_FOR_A_STREAM, denominator, solveTolerance, seed);
    }

    public int steps() {
        return steps;
    }

    /** True once each start's whole invariant subspace is spanned, when further steps would change nothing. */
    public boolean isExhausted() {
        return runs.stream().allMatch(LanczosRun::isExhausted);
    }

    public void advance(int count) {
        for (int goal = steps + count; steps < goal && !isExhausted(); steps++) {
            List<LanczosRun> going =
                    runs.stream().filter(run -> !run.isExhausted()).toList();
            numerator.multiply(
                    going.stream().map(LanczosRun::vector).toArray(double[][]::new),
                    going.stream().map(LanczosRun::emptyProduct).toArray(double[][]::new));
            job.forEach(going.size(), run -> going.get(run).step());
        }
    }

    /** Values that some vector attains. */
    public Interval reached() {
        return widest(LanczosRun::reached);
    }

    /** Values that no vector passes. */
    public Interval bounds() {
        return widest(LanczosRun::bounds);
    }

    private Interval widest(Function<LanczosRun, Interval> range) {
        return runs.stream()
                .map(range)
                .reduce((a, b) -> new Interval(Math.min(a.low(), b.low()), Math.max(a.high(), b.high())))
                .orElseThrow();
    }
}
