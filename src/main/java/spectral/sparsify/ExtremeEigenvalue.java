package spectral.sparsify;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.Preconditioner;

/**
 * One end of a spectrum, as the highest value of a ratio N/D. It rises to a value that some vector reaches, and then
 * tests an upper bound just above that. A refuted test gives a higher vector to rise on from.
 */
final class ExtremeEigenvalue {
    // The lengths of ascents only trade passes against refuted tests; they were measured on the benchmark's shapes.
    private static final int LEAST_ASCENT = 4;
    private static final int LEAST_ASCENT_TO_EXTRAPOLATE = 20;
    private static final double ASCENT_PER_ROOT = 3.5;
    private static final int MOST_ASCENT = 150;
    // An upper bound that all but touches the spectrum is slow to decide, and is then raised.
    private static final int MOST_STEPS_PER_TEST = 600;
    private static final int MOST_TESTS = 60;
    // Of the probability of failure. Most ends need one test.
    private static final double FIRST_SHARE = 0.8;

    private final Preconditioner preconditioner;
    private final ProbePreconditioner.@Nullable Lift lift;
    private final int size;
    private final int starts;
    private final long seed;
    private final RayleighAscent ascent;
    private @Nullable BoundTest test;
    private double reached;
    private double bound = Double.POSITIVE_INFINITY;
    private double upperBound;
    private @Nullable BoundTest running;
    private int testsBegun;
    private int testSteps;
    private double widening = 1;

    ExtremeEigenvalue(
            Job job,
            Preconditioner preconditioner,
            ProbePreconditioner.@Nullable Lift lift,
            int size,
            int starts,
            long seed) {
        this.preconditioner = preconditioner;
        this.lift = lift;
        this.size = size;
        this.starts = starts;
        this.seed = seed;
        ascent = new RayleighAscent(
                job, new ProbePreconditioner(preconditioner, lift), size, Hashing.derive(seed, "ascent"));
    }

    /** Its tests run in floats, for as long as those can decide. */
    void testIn(BoundTest floats) {
        test = floats;
    }

    Preconditioner preconditioner() {
        return preconditioner;
    }

    /** A value that some vector attains; 0 before the first step. */
    double reached() {
        return reached;
    }

    /** The same, and what a few more steps at the last one's pace would add. */
    double expected() {
        return Math.max(
                reached,
                ascent.steps() < LEAST_ASCENT_TO_EXTRAPOLATE ? 0 : ascent.ratio() * (1 + ascent.shortfall() / 2));
    }

    /** A value that no vector passes; infinite before a test has passed. */
    double bound() {
        return bound;
    }

    boolean hasBeenTested() {
        return testsBegun > 0;
    }

    /** Hands what is known, and the tests' count that shares out the probability of failure, to this end in another preconditioner. */
    ExtremeEigenvalue movedTo(ExtremeEigenvalue other) {
        other.reached = reached;
        other.bound = bound;
        other.testsBegun = testsBegun;
        return other;
    }

    boolean isTesting() {
        return running != null;
    }

    /** Whether the ascent seems within this share of the top. */
    boolean hasAscendedTo(double share) {
        // On a large graph it creeps on through ever rarer outliers, which a test finds as quickly.
        double enough = Math.min(MOST_ASCENT, ASCENT_PER_ROOT / Math.sqrt(share));
        return ascent.steps() >= enough || (ascent.steps() >= LEAST_ASCENT && ascent.shortfall() <= share);
    }

    /** How many times wider than asked its gap has had to become. */
    double widening() {
        return widening;
    }

    /** The probabilities of the tests, 4/5, 1/10, 1/30 and so on of this end's half, sum to that half. */
    void beginTest(Job job, double newUpperBound) {
        Probe.requirePrecision(++testsBegun <= MOST_TESTS && Double.isFinite(newUpperBound));
        double failure = Certificate.FAILURE_PROBABILITY
                / 2
                * (testsBegun == 1 ? FIRST_SHARE : (1 - FIRST_SHARE) / (testsBegun * (testsBegun - 1.0)));
        if (test == null) {
            test = new DoubleStarts(
                    Stream.generate(() -> new Definiteness(new ProbePreconditioner(preconditioner, lift), size))
                            .limit(starts)
                            .toList());
        }
        upperBound = newUpperBound;
        running = test;
        testSteps = 0;
        test.begin(job, newUpperBound, failure, Hashing.hash(seed, testsBegun));
    }

    List<? extends Probe> waiting() {
        return running == null ? List.of(ascent) : running.waiting();
    }

    /** After those that were waiting have stepped. */
    void review() {
        if (running != null && isOver(running)) {
            running.end();
            running = null;
        }
        reached = Math.max(reached, ascent.ratio());
    }

    private boolean isOver(BoundTest open) {
        switch (open.verdict()) {
            case REFUTED -> ascent.resumeFrom(open.witness());
            case PASSED -> bound = Math.min(bound, upperBound);
            case IMPRECISE -> test = null;
            case OPEN -> {
                if (++testSteps < MOST_STEPS_PER_TEST) {
                    return false;
                }
                widening *= 4;
            }
        }
        return true;
    }
}
