package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.OverBudgetException;
import spectral.neo4j.maintain.WorkerState.State;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.TrackedJob;

/**
 * The thread that runs one {@link Loop}, through the states of {@link WorkerState}. A missed change makes it build again; a failure
 * frees its memory, and it tries again later. Nothing that is thrown ends it.
 */
final class Supervisor {
    private static final long FIRST_RETRY = Duration.ofSeconds(5).toNanos();
    private static final long LONGEST_RETRY = Duration.ofMinutes(10).toNanos();
    private static final long PATIENCE_WITH_CALLS = Duration.ofSeconds(30).toNanos();
    private static final long POLL = Duration.ofMillis(50).toNanos();
    private static final long IDLE_POLL = Duration.ofMillis(500).toNanos();

    private final MaintainedGraph graph;
    private final Publication shown;
    private final Loops loops;
    private final Thread thread;
    private final Job job;
    private final WorkerState state = new WorkerState();
    private final Requests requests = new Requests();
    private final AtomicLong rebuilds = new AtomicLong();
    private volatile @Nullable String failure;
    private @Nullable StoreStamp stampToResumeAt;
    private @Nullable Loop loop;
    private @Nullable Job loopScope;
    private boolean built;
    private long nextBuildAt = System.nanoTime();
    private long retry = FIRST_RETRY;
    private int overflowsInARow;

    /** Makes a loop that lives in {@code scope}. What is to outlive it may take a scope of {@code owner}. */
    interface Loops {
        Loop open(Supervisor worker, Job scope, Job owner);
    }

    Supervisor(MaintainedGraph graph, String threadName, Publication shown, Loops loops) {
        this.graph = graph;
        this.shown = shown;
        this.loops = loops;
        thread = new Thread(this::run, threadName);
        thread.setDaemon(true);
        // A shutdown waits for open transactions before it stops the worker.
        Progress cancellation = Progress.stoppedBy(() -> {
            if (state.get().isStopping() || !graph.host().isAvailable()) {
                throw new CancellationException();
            }
        });
        job = new Job(
                new Arena(graph.host().plugin().budget()),
                new Workers(graph.config().run().concurrency()),
                cancellation);
    }

    WorkerState state() {
        return state;
    }

    Requests requests() {
        return requests;
    }

    long rebuilds() {
        return rebuilds.get();
    }

    @Nullable
    String failure() {
        return failure;
    }

    long heldBytes() {
        return job.arena().heldBytes();
    }

    /** One that is resumed comes with the store's stamp from before any new commit. Returns false if a drop has come first. */
    boolean begin(@Nullable StoreStamp stamp) {
        stampToResumeAt = stamp;
        return state.moveTo(stamp == null ? State.ON_TRIAL : State.BUILDING);
    }

    void startThread() {
        thread.start();
    }

    void establish() {
        state.moveTo(State.BUILDING);
        wake();
    }

    CompletableFuture<Boolean> ask(Requests.Kind kind) {
        CompletableFuture<Boolean> answer = requests.add(kind);
        if (state.get().isStopping()) {
            answer.completeExceptionally(stopped());
        }
        wake();
        return answer;
    }

    /** Whether anyone waits for its next round. */
    boolean isWanted() {
        return !requests.unanswered().isEmpty()
                || requests.isRebuildWanted()
                || (built && state.get() == State.BUILDING);
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    /** Parks until the condition holds, the time is up, or it is stopping. */
    void waitFor(BooleanSupplier condition, long mostNanos) {
        long start = System.nanoTime();
        for (long left = mostNanos; !state.get().isStopping() && !condition.getAsBoolean() && left > 0; ) {
            LockSupport.parkNanos(Math.min(left, IDLE_POLL));
            left = mostNanos - (System.nanoTime() - start);
        }
    }

    /** It waits a while for calls to end, but not for ever, since they may be waiting for it. */
    void claimHeap(HeapAllowance.Claim claim, long bytes) {
        long start = System.nanoTime();
        claim.raiseInTurnTo(graph.config().run().sudo() ? 0 : bytes, () -> {
            job.progress().stopIfCancelled();
            if (System.nanoTime() - start > PATIENCE_WITH_CALLS) {
                claim.raiseTo(bytes);
            }
        });
    }

    /** Returns once the thread has ended. */
    synchronized void halt() {
        state.moveTo(State.HALTED);
        wake();
        while (thread.isAlive()) {
            LockSupport.parkNanos(POLL / 50);
        }
        requests.failAll(stopped());
    }

    /** After {@link #halt}. Null if there is nothing that can be saved. */
    synchronized StoredFile.@Nullable Writing checkpoint() {
        return loop == null || !state.isEstablished() ? null : loop.checkpoint();
    }

    /** Ends the thread and frees the memory. */
    synchronized void retire() {
        halt();
        shown.withdraw(String.valueOf(stopped().getMessage()));
        closeLoop();
        job.workers().close();
        job.close();
    }

    /** A build if one is due, or a round. A test that owns the order of events has it take no rest. */
    void step(boolean restsFirst) {
        long start = System.nanoTime();
        try {
            if (built) {
                follow(Objects.requireNonNull(loop), restsFirst);
            } else if (isBuildDue()) {
                build();
            } else {
                refuseRequests();
            }
        } catch (OutOfStep missed) {
            boolean overflowed = !built && graph.queue().isSpoilt();
            abandon();
            closeLoop();
            // A build that could not keep up with the writers is not tried again and again at their cost.
            nextBuildAt = System.nanoTime()
                    + (overflowed
                            ? Math.min(LONGEST_RETRY, (System.nanoTime() - start) << Math.min(10, overflowsInARow++))
                            : 0);
            graph.host().plugin().log().info("%s is being rebuilt: %s", graph.title(), missed.getMessage());
        } catch (RuntimeException | Error thrown) {
            abandon();
            if (graph.host().isAvailable() && !state.get().isStopping()) {
                fail(thrown);
            } else if (thrown instanceof OverBudgetException || thrown instanceof Error) {
                // Otherwise the database, which is shutting down, may have a checkpoint. But this may have left a
                // change half applied.
                closeLoop();
            }
        }
    }

    private void run() {
        while (!state.get().isStopping()) {
            try {
                if (graph.host().isAvailable()) {
                    step(true);
                    awaitNextBuild();
                } else {
                    LockSupport.parkNanos(POLL);
                }
            } catch (RuntimeException | Error whileFailing) {
                // The state says by now that it has to build again, and that closes what is left.
                LockSupport.parkNanos(POLL);
            }
        }
    }

    private void awaitNextBuild() {
        if (!built) {
            waitFor(
                    () -> isBuildDue()
                            || (state.get() != State.BUILDING
                                    && failure != null
                                    && !requests.unanswered().isEmpty()),
                    state.get() == State.REJECTED ? Long.MAX_VALUE : nextBuildAt - System.nanoTime());
        }
    }

    private boolean isBuildDue() {
        return state.get() != State.REJECTED && (requests.isRebuildWanted() || System.nanoTime() - nextBuildAt >= 0);
    }

    private void build() {
        job.progress().stopIfCancelled();
        if (state.isEstablished()) {
            state.moveTo(State.BUILDING);
        }
        requests.beginBuild();
        graph.status().countRevision();
        graph.host().requireSingleServer();
        closeLoop();
        shown.forgetFailure();
        Job scope = job.scope();
        loopScope = scope;
        Loop fresh = loops.open(this, scope, job);
        loop = fresh;
        StoreStamp stamp = stampToResumeAt;
        stampToResumeAt = null;
        try (TrackedJob progress = track()) {
            fresh.build(new Job(scope.arena(), job.workers(), progress), stamp);
        }
        built = true;
        failure = null;
        retry = FIRST_RETRY;
        overflowsInARow = 0;
        state.moveTo(State.FOLLOWING);
    }

    private void follow(Loop current, boolean restsFirst) {
        if (restsFirst) {
            current.rest();
        }
        job.progress().stopIfCancelled();
        // The requests are taken first: a rebuild among them is then seen.
        List<Requests.Request> asked = requests.unanswered();
        if (requests.isRebuildWanted() && !rebuild(current)) {
            abandon();
            return;
        }
        state.moveTo(State.FOLLOWING);
        current.round(asked);
    }

    /** Returns false if it takes a new loop. */
    private boolean rebuild(Loop current) {
        requests.beginBuild();
        if (state.isEstablished()) {
            state.moveTo(State.BUILDING);
        }
        try (TrackedJob progress = track()) {
            boolean inPlace = current.rebuild(new Job(job.arena(), job.workers(), progress));
            rebuilds.addAndGet(inPlace ? 1 : 0);
            return inPlace;
        } catch (Refused noRoom) {
            state.moveTo(State.FOLLOWING);
            requests.refuseRebuild(new InputException(
                    graph.title() + " was not rebuilt, and goes on as it is. " + noRoom.getMessage()));
            return true;
        }
    }

    private void abandon() {
        built = false;
        nextBuildAt = System.nanoTime();
        rebuilds.addAndGet(state.get().isStopping() ? 0 : 1);
    }

    /** The state comes first, since each later step may fail in its turn. */
    private void fail(Throwable thrown) {
        nextBuildAt = System.nanoTime() + retry;
        retry = Math.min(LONGEST_RETRY, 2 * retry);
        failure = "It has failed.";
        boolean rejected = state.moveTo(State.REJECTED);
        if (!rejected) {
            state.moveTo(State.FAILED);
        }
        failure = Corrections.reason(thrown);
        try {
            shown.withdraw(failure);
            graph.forgetCommitsFor(this);
        } finally {
            closeLoop();
        }
        if (!rejected) {
            graph.host().plugin().log().warn(graph.title() + " has failed, and will be tried again later.", thrown);
        }
    }

    private void refuseRequests() {
        if (state.get() == State.REJECTED) {
            requests.failAll(new InputException(String.valueOf(failure)));
        } else if (state.get() == State.FAILED) {
            requests.failUnlessRebuildWanted(new InputException(
                    graph.title() + " has failed: " + failure + " Repair that, and call spectral.maintain.rebuild."));
        }
    }

    private TrackedJob track() {
        TrackedJob.Origin origin = new TrackedJob.Origin(
                "spectral.maintain " + graph.definition().name(), graph.host().databaseName(), graph.user());
        return new TrackedJob(
                graph.host().plugin(), origin, graph.config().run().logProgress(), job.progress()::stopIfCancelled);
    }

    private void closeLoop() {
        try (Job ignored = loopScope;
                Loop ignoredToo = loop) {
            loop = null;
            loopScope = null;
        }
    }

    private InputException stopped() {
        return new InputException(graph.title()
                + (state.get() == State.DROP_CUT_SHORT
                        ? " has stopped. " + Status.DROP_BEGUN
                        : " was dropped, or its database stopped, during the call."));
    }
}
