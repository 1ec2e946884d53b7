package spectral.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import spectral.certificate.Definiteness.Verdict;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.linalg.Frame;

/**
 * One end of a spectrum, as the highest value of a ratio N/D. It climbs to a value that some vector reaches, and then
 * tests a ceiling just above that. A refuted test gives a higher vector to climb on from.
 */
final class End {
    // The lengths of climbs only trade passes against refuted tests; they were measured on the benchmark's shapes.
    private static final int LEAST_CLIMB = 4;
    private static final int LEAST_CLIMB_TO_EXTRAPOLATE = 20;
    private static final double CLIMB_PER_ROOT = 3.5;
    private static final int MOST_CLIMB = 150;
    // A ceiling that all but touches the spectrum is slow to decide, and is then raised.
    private static final int MOST_STEPS_PER_TEST = 600;
    private static final int MOST_TESTS = 60;

    private final Frame frame;
    private final Steering.@Nullable Lift lift;
    private final int size;
    private final int starts;
    private final long seed;
    private final Ascent ascent;
    private final List<Definiteness> tests = new ArrayList<>();
    private double reached;
    private double bound = Double.POSITIVE_INFINITY;
    private double ceiling;
    private boolean testing;
    private int testsBegun;
    private int testSteps;
    private double widening = 1;

    End(Job job, Frame frame, Steering.@Nullable Lift lift, int size, int starts, long seed) {
        this.frame = frame;
        this.lift = lift;
        this.size = size;
        this.starts = starts;
        this.seed = seed;
        ascent = new Ascent(job, new Steering(frame, lift), size, Hashing.derive(seed, "ascent"));
    }

    Frame frame() {
        return frame;
    }

    /** A value that some vector attains; 0 before the first step. */
    double reached() {
        return reached;
    }

    /** The same, and what a few more steps at the last one's pace would add. */
    double expected() {
        return Math.max(
                reached,
                ascent.steps() < LEAST_CLIMB_TO_EXTRAPOLATE ? 0 : ascent.ratio() * (1 + ascent.shortfall() / 2));
    }

    /** A value that no vector passes; infinite before a test has passed. */
    double bound() {
        return bound;
    }

    boolean hasBeenTested() {
        return testsBegun > 0;
    }

    /** Hands what is known, and the tests' count that shares out the chance of failure, to this end in another frame. */
    End movedTo(End other) {
        other.reached = reached;
        other.bound = bound;
        other.testsBegun = testsBegun;
        return other;
    }

    boolean isTesting() {
        return testing;
    }

    /** Whether the climb seems within this share of the top. */
    boolean hasClimbedTo(double share) {
        // On a large graph it creeps on through ever rarer outliers, which a test finds as quickly.
        double enough = Math.min(MOST_CLIMB, CLIMB_PER_ROOT / Math.sqrt(share));
        return ascent.steps() >= enough || (ascent.steps() >= LEAST_CLIMB && ascent.shortfall() <= share);
    }

    /** How many times wider than asked its gap has had to become. */
    double widening() {
        return widening;
    }

    /** The chances of the tests, 1/2, 1/6, 1/12 and so on of this end's half, sum to that half. */
    void beginTest(Job job, double newCeiling) {
        Probe.requirePrecision(++testsBegun <= MOST_TESTS && Double.isFinite(newCeiling));
        double failure = Certificate.FAILURE_PROBABILITY / 2 / (testsBegun * (testsBegun + 1.0));
        while (tests.size() < starts) {
            tests.add(new Definiteness(new Steering(frame, lift), size));
        }
        ceiling = newCeiling;
        testing = true;
        testSteps = 0;
        job.forEach(
                starts,
                start -> tests.get(start)
                        .begin(
                                job,
                                ceiling,
                                Math.pow(failure, 1.0 / starts),
                                Hashing.hash(seed, Hashing.pair(testsBegun, start))));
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
                bound = Math.min(bound, ceiling);
                testing = false;
            } else if (++testSteps == MOST_STEPS_PER_TEST) {
                widening *= 4;
                testing = false;
            }
        }
        reached = Math.max(reached, ascent.ratio());
    }
}
