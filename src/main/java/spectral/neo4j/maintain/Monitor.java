package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.live.Allowance;
import spectral.live.Background;
import spectral.memory.MemoryBudget;
import spectral.neo4j.config.MaintainConfig;

/** Chooses when ε is measured, runs that beside the worker, and passes the result on. It serves the worker's thread. */
final class Monitor implements AutoCloseable {
    private static final long PAUSE = Duration.ofMillis(500).toNanos();
    // Under writers that never pause: once this share of the kept edges has been updated, or after this long.
    private static final double SHARE_WORTH_MEASURING = 0.01;
    private static final long LONGEST_UNMEASURED = Duration.ofMinutes(10).toNanos();
    private static final long COST_OF_A_FAILURE = Duration.ofSeconds(1).toNanos();

    private static final double UPDATES_PER_NODE_TO_WAIT_FOR = 0.1;

    private final Pipeline pipeline;
    private final MaintainConfig config;
    private final MemoryBudget budget;
    private final Corrections corrections;
    private final Status status;
    private final Pins pins;
    private final Workers oneThread = new Workers(1);

    private @Nullable Background<Double> task;
    private Status.@Nullable Moment lastTried;
    private long lastTriedAt = System.nanoTime();
    private long lastChangeAt = System.nanoTime();

    Monitor(
            Pipeline pipeline,
            MaintainConfig config,
            MemoryBudget budget,
            Corrections corrections,
            Status status,
            Pins pins) {
        this.pipeline = pipeline;
        this.config = config;
        this.budget = budget;
        this.corrections = corrections;
        this.status = status;
        this.pins = pins;
    }

    void noteChange() {
        lastChangeAt = System.nanoTime();
    }

    boolean hasWork() {
        return task == null ? isDue() : task.isDone();
    }

    /** Acts on a measurement that has ended, and gives up one whose sample is being replaced. */
    void review() {
        Pinned pinned = pins.current();
        if (task == null || pinned == null) {
            return;
        }
        Background<Double> running = task;
        Status.Moment moment = pinned.moment();
        if (pipeline.follower().isRedrawing()
                || moment.decodes() != status.now().decodes()) {
            cancel();
        } else if (running.isDone()) {
            cancel();
            conclude(moment, running::result);
        }
    }

    /** At the end of a round. */
    void beginIfDue(Runnable wake) {
        if (task == null && isDue()) {
            Pinned state = pins.pin(status.now());
            Job job = new Job(state.scope().arena(), oneThread, state.scope().progress());
            task = new Background<>("spectral-measure", job, own -> measure(own, state), wake);
        }
    }

    /** For someone who waits, a small graph that has changed much is measured at once. */
    void measureIfQuick(Job job) {
        Status.Moment now = status.now();
        boolean doubtful = lastTried == null
                || now.decodes() != lastTried.decodes()
                || now.updates() - lastTried.updates()
                        > UPDATES_PER_NODE_TO_WAIT_FOR * pipeline.live().activeNodes();
        if (doubtful
                && pipeline.isSmall()
                && isPossible()
                && corrections.allowance().hasCredit()) {
            long start = Allowance.processorNanos();
            try {
                measureNow(new Job(job.arena(), oneThread, job.progress()));
            } finally {
                corrections.allowance().spend(Allowance.processorNanos() - start);
            }
        }
    }

    /** On the calling thread, at the end of a round. Returns whether the sample can stay as it is. */
    boolean measureNow(Job job) {
        cancel();
        Pinned state = pins.pin(status.now());
        try {
            return conclude(state.moment(), () -> measure(job, state));
        } finally {
            cancel();
        }
    }

    @Override
    public void close() {
        cancel();
        oneThread.close();
    }

    private boolean isPossible() {
        return config.certify() && !status.now().equals(lastTried) && pipeline.isAtRest();
    }

    private boolean isDue() {
        if (!isPossible()) {
            return false;
        }
        long now = System.nanoTime();
        boolean worthIt = lastTried == null
                || now - lastTriedAt > LONGEST_UNMEASURED
                || status.now().updates() - lastTried.updates()
                        > SHARE_WORTH_MEASURING * pipeline.live().edgeCount();
        return now - lastChangeAt > PAUSE
                ? corrections.allowance().hasCredit()
                : worthIt && corrections.allowance().isFull();
    }

    private double measure(Job job, Pinned state) {
        return state.measure(
                job,
                budget,
                config.graph().signed(),
                Hashing.hash(config.run().seed(), state.moment().updates()));
    }

    private boolean conclude(Status.Moment moment, DoubleSupplier measurement) {
        lastTried = moment;
        lastTriedAt = System.nanoTime();
        double epsilon;
        try {
            epsilon = measurement.getAsDouble();
        } catch (RuntimeException failure) {
            pipeline.requireIntact(failure);
            corrections.allowance().spend(COST_OF_A_FAILURE);
            return corrections.fallBack(failure, pipeline.follower());
        }
        status.setMeasured(moment, epsilon);
        return corrections.judge(epsilon, pipeline.follower(), pipeline.hasAged());
    }

    private void cancel() {
        if (task != null) {
            task.close();
            corrections.allowance().spend(task.processorNanos() + pins.errands().reset());
            task = null;
        }
        pins.release();
    }
}
