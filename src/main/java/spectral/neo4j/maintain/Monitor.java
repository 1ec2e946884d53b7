package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.live.Background;
import spectral.live.Snapshot;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.neo4j.config.MaintainConfig;

/** Chooses when ε is measured, runs that on a thread of its own, and passes the result on. It serves the worker's thread. */
final class Monitor implements AutoCloseable {
    private static final long PAUSE = Duration.ofMillis(500).toNanos();
    // Under writers that never pause: once this share of the kept edges has been updated, or after this long.
    private static final double SHARE_WORTH_MEASURING = 0.01;
    private static final long LONGEST_UNMEASURED = Duration.ofMinutes(10).toNanos();
    // A sample that is about to be replaced is not worth measuring, but under some writers every sample is.
    private static final long LONGEST_WAIT_FOR_STEADY_SAMPLE =
            Duration.ofSeconds(5).toNanos();
    private static final long COST_OF_A_FAILURE = Duration.ofSeconds(1).toNanos();
    private static final double UPDATES_PER_NODE_TO_WAIT_FOR = 0.1;
    private static final long POLL = Duration.ofMillis(20).toNanos();

    private final Job job;
    private final MaintainConfig config;
    private final MaintainedGraph graph;
    private final Status status;
    private final Supervisor worker;
    private final SparsifierLoop loop;
    private final Corrections corrections;
    private final Workers oneThread = new Workers(1);
    private @Nullable Running running;
    private Status.@Nullable Moment lastTried;
    private long lastTriedAt = System.nanoTime();
    private long lastChangeAt = System.nanoTime();
    private OptionalLong unmeasuredSince = OptionalLong.empty();

    /** One that is {@code overdue} runs to its end, whatever becomes of its sample. */
    private record Running(
            Measurand snapshot, Background<Double> task, Status.Moment moment, boolean steady, boolean overdue) {}

    Monitor(Job job, MaintainedGraph graph, Supervisor worker, SparsifierLoop loop) {
        this.job = job;
        this.graph = graph;
        this.worker = worker;
        this.loop = loop;
        config = graph.config();
        status = graph.status();
        corrections = graph.corrections();
    }

    void noteChange() {
        lastChangeAt = System.nanoTime();
        unmeasuredSince = OptionalLong.of(unmeasuredSince.orElse(lastChangeAt));
    }

    boolean isMeasuring() {
        return running != null;
    }

    boolean hasWork() {
        return running == null ? isDue() : running.task.isDone();
    }

    /** Does the step that the measurement is waiting for. */
    void serve() {
        if (running != null) {
            running.snapshot.serve();
        }
    }

    /** Acts on a measurement that has ended, and gives up one whose sample is being replaced. */
    void review() {
        Running open = running;
        if (open != null && open.task.isDone()) {
            conclude(open, true);
        } else if (open != null && !open.overdue && isReplaced(open)) {
            end(true);
        }
    }

    /** Must directly follow a refresh. */
    void beginIfDue() {
        if (running == null && isDue()) {
            begin(oneThread);
        }
    }

    /** For someone who waits, a small graph that has changed much is measured at once. */
    void measureIfQuick() {
        Status.Moment now = status.now();
        boolean doubtful = lastTried == null
                || now.decodes() != lastTried.decodes()
                || now.updates() - lastTried.updates()
                        > UPDATES_PER_NODE_TO_WAIT_FOR * loop.sample().activeNodes();
        if (doubtful
                && loop.isSmall()
                && isWanted()
                && loop.isRefreshed()
                && loop.hasSteadySample()
                && corrections.allowance().hasCredit()) {
            measureNow(oneThread, true);
        }
    }

    /** For a build, on all its threads. Returns whether the sample can stay as it is. */
    boolean certify() {
        return measureNow(job.workers(), false);
    }

    @Override
    public void close() {
        end(true);
        oneThread.close();
    }

    private boolean isWanted() {
        return config.certify() && !status.now().equals(lastTried) && !status.isHeldBack();
    }

    private boolean isOverdue() {
        return unmeasuredSince.isPresent()
                && System.nanoTime() - unmeasuredSince.getAsLong() > LONGEST_WAIT_FOR_STEADY_SAMPLE;
    }

    private boolean isDue() {
        if (!isWanted() || !(loop.hasSteadySample() || isOverdue())) {
            return false;
        }
        long now = System.nanoTime();
        boolean worthIt = lastTried == null
                || now - lastTriedAt > LONGEST_UNMEASURED
                || status.now().updates() - lastTried.updates()
                        > SHARE_WORTH_MEASURING * loop.sample().edgeCount();
        return now - lastChangeAt > PAUSE
                ? corrections.allowance().hasCredit()
                : worthIt && corrections.allowance().isFull();
    }

    private boolean isReplaced(Running open) {
        return loop.follower().isRedrawing()
                || open.moment.decodes() != status.now().decodes();
    }

    private boolean measureNow(Workers workers, boolean charged) {
        end(true);
        boolean stays = begin(workers);
        Running open = running;
        if (open == null) {
            return stays;
        }
        for (serve(); !open.task.isDone(); serve()) {
            LockSupport.parkNanos(POLL);
            job.progress().stopIfCancelled();
            loop.drainIfFilling();
        }
        return conclude(open, charged);
    }

    /** Returns whether the sample can stay as it is, which it may not if no measurement can be begun. */
    private boolean begin(Workers workers) {
        Status.Moment moment = status.now();
        SharedValue<Snapshot> held = loop.input() instanceof FollowedSnapshots snapshots ? snapshots.snapshot() : null;
        if (held == null && config.holdsGraph()) {
            // The graph has taken it back, and a later one is on its way.
            return false;
        }
        Measurand snapshot;
        try {
            snapshot = new Measurand(job, graph, loop, held, worker::wake);
        } catch (OverBudgetException noRoom) {
            noteTry(moment);
            return fallBack(noRoom);
        }

        long seed = Hashing.hash(config.run().seed(), moment.updates());
        Background<Double> task = new Background<>(
                "spectral-measure",
                new Job(job.arena(), workers, job.progress()),
                own -> snapshot.measure(own, seed),
                worker::wake);
        running = new Running(snapshot, task, moment, loop.hasSteadySample(), isOverdue());
        return true;
    }

    private boolean conclude(Running done, boolean charged) {
        end(charged);
        noteTry(done.moment);
        double epsilon;
        try {
            epsilon = done.task.result();
        } catch (OutOfStep | CancellationException theWorkersToo) {
            throw theWorkersToo;
        } catch (RuntimeException failure) {
            job.progress().stopIfCancelled();
            return fallBack(failure);
        }
        status.setMeasured(done.moment, epsilon);
        // A sample that is being replaced anyway says nothing about the rate.
        return !done.steady || isReplaced(done) || corrections.judge(epsilon, loop.follower(), loop.hasAged());
    }

    private void noteTry(Status.Moment moment) {
        lastTried = moment;
        lastTriedAt = System.nanoTime();
        unmeasuredSince = moment.equals(status.now()) ? OptionalLong.empty() : OptionalLong.of(lastTriedAt);
    }

    private boolean fallBack(RuntimeException failure) {
        corrections.allowance().spend(COST_OF_A_FAILURE);
        if (failure instanceof OverBudgetException) {
            // Memory may come free with no commit, so the same state is worth another try.
            corrections.allowance().spend(3 * COST_OF_A_FAILURE);
            lastTried = null;
        }
        return corrections.fallBack(failure, loop.follower());
    }

    private void end(boolean charged) {
        Running open = running;
        if (open != null) {
            running = null;
            open.task.close();

            open.snapshot.close();
            corrections.allowance().spend(charged ? open.task.processorNanos() + open.snapshot.workerNanos() : 0);
        }
    }
}
