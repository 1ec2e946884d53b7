package spectral.linalg;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.certificate.Certificate;
import spectral.certificate.Energy;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * Brackets the range of xᵀAx / xᵀBx for two Laplacians, where no edge of A joins two components of B.
 *
 * @deprecated It forwards to {@link Certificate}, which needs no solves. The tolerance is ignored, and a step may take
 *     several passes.
 */
@Deprecated
public final class Lanczos {
    public static final double FAILURE_PROBABILITY = Certificate.FAILURE_PROBABILITY;

    private static final double LEAST_GAP = 1e-6;

    private final @Nullable Certificate certificate;
    private final int size;
    private double gap = 1;
    private int steps;

    /** Gives the numerator times each vector of x, in the zeroed vectors of y. */
    public interface Products {
        void multiply(double[][] x, double[][] y);
    }

    private Lanczos(Job job, Energy numerator, LaplacianSolver denominator, Certificate.Ends ends, long seed) {
        size = denominator.graph().nodeCount();
        certificate = denominator.graph().edgeCount() == 0 || numerator.workPerPass() == 0
                ? null
                : Certificate.of(job, numerator, denominator.graph(), denominator.preconditioner(), ends, seed);
    }

    public static Lanczos of(Job job, Graph numerator, LaplacianSolver denominator, double solveTolerance, long seed) {
        boolean same = Components.of(job, numerator).contains(Components.of(job, denominator.graph()));
        return new Lanczos(
                job, Energy.of(numerator), denominator, same ? Certificate.Ends.BOTH : Certificate.Ends.LOW, seed);
    }

    /** For a numerator with the denominator's components, whose passes are expensive. */
    public static Lanczos ofStream(
            Job job, Products products, LaplacianSolver denominator, double solveTolerance, long seed) {
        Energy numerator = new Energy() {
            @Override
            public void multiply(Job unused, Grounding grounding, double[][] x, double[][] y) {
                Stream.of(y).forEach(product -> Arrays.fill(product, 0));
                products.multiply(x, y);
            }

            @Override
            public long workPerPass() {
                return Integer.MAX_VALUE;
            }

            @Override
            public boolean isRead() {
                return true;
            }
        };
        return new Lanczos(job, numerator, denominator, Certificate.Ends.BOTH, seed);
    }

    public int steps() {
        return steps;
    }

    /** True once further steps would change nothing. */
    public boolean isExhausted() {
        return certificate == null || gap <= LEAST_GAP;
    }

    /** The gap between what is reached and the bounds closes with the cube of the steps. */
    public void advance(int count) {
        if (certificate != null && !isExhausted() && count > 0) {
            // The method itself ends after a step for each node.
            steps = (int) Math.min(size, (long) steps + count);
            double wanted = steps == size ? LEAST_GAP : Math.max(LEAST_GAP, Math.min(0.1, Math.pow(steps, -3) * 100));
            // A certificate has only so many tests.
            if (wanted < gap) {
                gap = Math.max(LEAST_GAP, wanted / 4);
                certificate.prove(reached -> new Certificate.Gaps(gap, gap), reached -> false);
            }
        }
    }

    /** Values that some vector attains. */
    public Interval reached() {
        return certificate == null ? new Interval(0, 0) : inverse(certificate.reached());
    }

    /** Values that no vector passes. */
    public Interval bounds() {
        return certificate == null ? new Interval(0, 0) : inverse(certificate.bounds());
    }

    private static Interval inverse(Interval range) {
        return new Interval(1 / range.high(), 1 / range.low());
    }
}
