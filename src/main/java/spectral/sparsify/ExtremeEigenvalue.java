package spectral.sparsify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Preconditioner;
import spectral.sparsify.Definiteness.Verdict;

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

    private final Preconditioner preconditioner;
    private final ProbePreconditioner.@Nullable Lift lift;
    private final int size;
    private final int starts;
    private final long seed;
    private final RayleighAscent ascent;
    private final List<Definiteness> tests = new ArrayList<>();
    private double reached;
    private double bound = Double.POSITIVE_INFINITY;
    private double upperBound;
    private boolean testing;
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
        return testing;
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

    /** The probabilities of the tests, 1/2, 1/6, 1/12 and so on of this end's half, sum to that half. */
    void beginTest(Job job, double newUpperBound) {
        Probe.requirePrecision(++testsBegun <= MOST_TESTS && Double.isFinite(newUpperBound));
        double failure = Certificate.FAILURE_PROBABILITY / 2 / (testsBegun * (testsBegun + 1.0));
        while (tests.size() < starts) {
            tests.add(new Definiteness(new ProbePreconditioner(preconditioner, lift), size));
        }
        upperBound = newUpperBound;

        testing = true;
        testSteps = 0;
        job.forEach(
                starts,
                start -> tests.get(start)
                        .begin(
                                job,
                                newUpperBound,
                                Math.pow(failure, 1.0 / starts),
                                Hashing.hash(seed, Pairs.of(testsBegun, start))));
    }

    List<? extends Probe> waiting() {
        return testing
                ? tests.stream().filter(test -> test.verdict() == Verdict.OPEN).toList()
                : List.of(ascent);
    }

    /** After those that were waiting have stepped. */
    void review(Job job) {
        if (testing) {
            Optional<Definiteness> witness = tests.stream()
                    .filter(test -> test.verdict() == Verdict.REFUTED)
                    .findFirst();
            if (witness.isPresent()) {
                ascent.resumeFrom(job, witness.get());
                testing = false;
            } else if (waiting().isEmpty()) {
                bound = Math.min(bound, upperBound);
                testing = false;
            } else if (++testSteps == MOST_STEPS_PER_TEST) {
                widening *= 4;
                testing = false;
            }
        }
        reached = Math.max(reached, ascent.ratio());
    }
}
