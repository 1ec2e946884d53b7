package spectral.neo4j.maintain;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.OverBudgetException;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.WorkerState.State;
import spectral.neo4j.runtime.TrackedJob;

/**
 * The thread that keeps one sparsifier or one graph in memory current, through the states of {@link WorkerState}. A
 * missed change makes it build again; a failure frees its memory, and it tries again later.
 */
final class Worker {
    private static final long FIRST_RETRY = Duration.ofSeconds(5).toNanos();
    private static final long LONGEST_RETRY = Duration.ofMinutes(10).toNanos();
    private static final long POLL = Duration.ofMillis(50).toNanos();
    private static final long IDLE_POLL = Rounds.IDLE_POLL;

    private final HostDatabase environment;
    private final Definition definition;
    private final Thread thread;
    private final boolean keepsGraph;
    private final WorkerContext context;
    private final Job job;
    private final WorkerState state = new WorkerState();
    private final Requests requests = new Requests();
    private final Corrections corrections;
    private final String user;
    private final AtomicLong rebuilds = new AtomicLong();
    private volatile @Nullable String failure;
    private @Nullable StoreStamp stampToResumeAt;
    private @Nullable Rounds rounds;

    /**
     * One that is resumed comes with the store's stamp from before any new commit.
     *
     * @param graph the worker whose snapshots this one samples, if any
     */
    Worker(
            HostDatabase environment,
            Definition definition,
            @Nullable StoreStamp stampToResumeAt,
            String user,
            @Nullable Worker graph) {
        keepsGraph = definition.config().holdsGraph() && graph == null;
        thread = new Thread(this::run, keepsGraph ? "spectral-graph" : "spectral-maintain");
        this.environment = environment;
        this.definition = definition;
        this.stampToResumeAt = stampToResumeAt;
        this.user = user;
        // The graph's checkpoint holds the sparsifier's effort.
        corrections = graph == null ? new Corrections(definition.config()) : graph.corrections;
        ChangeQueue queue = new ChangeQueue(environment.plugin().budget(), environment.queueLimit(), this::wake);
        CommitWatch watch = keepsGraph
                ? CommitWatch.ofGraph(definition.config(), queue, thread)
                : CommitWatch.ofSparsifier(definition.config(), queue, thread);
        GraphFeed feed = keepsGraph ? new GraphFeed(definition.name(), watch) : graph == null ? null : graph.feed();
        if (graph != null) {
            graph.feed().subscribe(watch);
            graph.context.watch().assistants().add(thread);
        }
        context = new WorkerContext(
                environment,
                definition,
                watch,
                feed,
                new PublishedSparsifier(definition.name()),
                new Revisions(),
                new StatusFigures());
        Progress cancellation = new Progress() {
            @Override
            public void report(String stage, double fractionDone) {}

            @Override
            public void stopIfCancelled() {
                // A shutdown waits for open transactions before it stops the worker.
                if (state.get().isStopping() || !isAvailable()) {
                    throw new CancellationException();
                }
            }
        };
        job = new Job(
                new Arena(environment.plugin().budget()),
                new Workers(definition.config().run().concurrency()),
                cancellation);
        thread.setDaemon(true);
    }

    Definition definition() {
        return definition;
    }

    WorkerState state() {
        return state;
    }

    PublishedSparsifier published() {
        return context.published();
    }

    GraphFeed feed() {
        return Objects.requireNonNull(context.feed());
    }

    StatusReport.Part report() {
        long bytes = job.arena().heldBytes()
                + context.watch().queue().heldBytes()
                + published().cachedBytes()
                + (keepsGraph ? feed().heldBytes() : 0);
        return new StatusReport.Part(
                context,
                state,
                rebuilds.get(),
                bytes,
                failure != null || keepsGraph ? failure : corrections.complaint());
    }

    /** Does nothing if a drop has come first. */
    synchronized void start() {
        if (state.moveTo(stampToResumeAt == null ? State.ON_TRIAL : State.BUILDING)) {
            environment.listener().add(context.watch());
            thread.start();
        }
    }

    void establish() {
        state.moveTo(State.BUILDING);
        wake();
    }

    CompletableFuture<Boolean> ask(Kind kind) {
        CompletableFuture<Boolean> answer = requests.add(kind);
        if (state.get().isStopping()) {
            answer.completeExceptionally(stopped());
        }
        wake();
        return answer;
    }

    /** Returns once the thread has ended. Commits are still queued until {@link #close}. */
    synchronized void halt() {
        state.moveTo(State.HALTED);
        wake();
        while (thread.isAlive()) {
            LockSupport.parkNanos(POLL / 50);
        }
        requests.failAll(stopped());
    }

    /** After {@link #halt}. Saves nothing if a commit comes in meanwhile. */
    synchronized void saveCheckpoint(Supplier<StoreStamp> stamps) {
        try {
            StoreStamp stamp = stamps.get();
            environment.listener().awaitCommitsUnderWay(Progress.NONE);
            Checkpointed last = rounds == null ? null : rounds.checkpointed();
            if (state.isEstablished()
                    && environment.isHealthy()
                    && last != null
                    && last.prepareCheckpoint()
                    && stamp.equals(stamps.get())) {
                environment.storage().saveCheckpoint(definition, stamp, out -> last.write(corrections.effort(), out));
            }
        } catch (IOException | RuntimeException e) {
            environment
                    .plugin()
                    .log()
                    .warn("%s has no checkpoint, and will be rebuilt at the next start: %s", title(), e);
        }
    }

    /** Ends the thread and frees the memory. */
    synchronized void retire() {
        halt();
        context.watch().queue().close();
        withdraw(null);
        closeRounds();
        job.workers().close();
        job.close();
    }

    /** Another sparsifier's output has become an ordinary type. */
    void typesChanged() {
        if (context.watch().input().selection().takesAllTypes()) {
            context.watch().queue().spoil("`'*'` has gained a type");
        }
    }

    synchronized void close() {
        retire();
        environment.listener().remove(context.watch());
        state.moveTo(State.CLOSED);
    }

    private void run() {
        long retry = FIRST_RETRY;
        int overflowsInARow = 0;
        while (!state.get().isStopping()) {
            long start = System.nanoTime();
            try {
                state.waitFor(this::isAvailable, Long.MAX_VALUE, POLL);
                Rounds built = build();
                retry = FIRST_RETRY;
                overflowsInARow = 0;
                built.follow();
            } catch (OutOfStep missed) {
                environment.plugin().log().info("%s is being rebuilt: %s", title(), missed.getMessage());
                if (state.get() != State.FOLLOWING && context.watch().queue().isSpoilt()) {
                    // A build that could not keep up with the writers is not tried again and again at their cost.
                    long pause = (System.nanoTime() - start) << Math.min(10, overflowsInARow++);
                    state.waitFor(requests::isRebuildWanted, Math.min(LONGEST_RETRY, pause), IDLE_POLL);
                }
            } catch (RuntimeException | Error thrown) {
                if (thrown instanceof OverBudgetException || thrown instanceof Error) {
                    // It may have left a change half applied, which no checkpoint may hold.
                    closeRounds();
                }
                if (!isAvailable()) {
                    // The database is shutting down, and will ask for a checkpoint.
                    state.waitFor(this::isAvailable, Long.MAX_VALUE, POLL);
                } else if (!state.get().isStopping()) {
                    fail(thrown, retry);
                    retry = Math.min(LONGEST_RETRY, 2 * retry);
                }
            }
            rebuilds.addAndGet(state.get().isStopping() ? 0 : 1);
        }
    }

    private Rounds build() {
        job.progress().stopIfCancelled();
        if (state.isEstablished()) {
            state.moveTo(State.BUILDING);
        }
        if (requests.isRebuildWanted() && !keepsGraph) {
            corrections.tryAfresh();
        }
        requests.beginBuild();
        context.revisions().countRevision();
        environment.requireSingleServer();
        closeRounds();
        if (!keepsGraph && context.feed() != null) {
            state.waitFor(() -> !feed().isFirstBuildUnderWay(), Long.MAX_VALUE, POLL);
            job.progress().stopIfCancelled();
        }
        Rounds fresh = keepsGraph
                ? new GraphRounds(job, context, state, requests, corrections, this::rebuildInPlace)
                : new SparsifierRounds(job, context, state, requests, corrections);
        rounds = fresh;
        StoreStamp stamp = stampToResumeAt;
        stampToResumeAt = null;
        track(tracked -> fresh.build(tracked, stamp));
        failure = null;
        state.moveTo(State.FOLLOWING);
        return fresh;
    }

    private void rebuildInPlace(Consumer<Job> rebuild) {
        requests.beginBuild();
        if (state.isEstablished()) {
            state.moveTo(State.BUILDING);
        }
        track(rebuild);
        rebuilds.incrementAndGet();
        state.moveTo(State.FOLLOWING);
    }

    private void track(Consumer<Job> work) {
        TrackedJob.Origin origin = new TrackedJob.Origin(
                "spectral.maintain " + definition.name(), environment.database().databaseName(), user);
        try (TrackedJob progress = new TrackedJob(
                environment.plugin(),
                origin,
                definition.config().run().logProgress(),
                job.progress()::stopIfCancelled)) {
            work.accept(new Job(job.arena(), job.workers(), progress));
        }
    }

    /** Takes away what calls read. */
    private void withdraw(@Nullable String reason) {
        published().close();
        if (keepsGraph) {
            feed().withdraw(reason);
        }
    }

    private void fail(Throwable thrown, long retry) {
        String reason = Corrections.reason(thrown);
        context.watch().queue().spoil("it failed");
        withdraw(reason);
        closeRounds();
        failure = reason;
        boolean rejected = state.moveTo(State.REJECTED);
        if (state.moveTo(State.FAILED)) {
            environment.plugin().log().warn(title() + " has failed, and will be tried again later.", thrown);
        }
        InputException refusal = new InputException(
                rejected
                        ? reason
                        : title() + " has failed: " + reason + " Repair that, and call spectral.maintain.rebuild.");
        BooleanSupplier refuseAndLook = () -> {
            if (rejected) {
                requests.failAll(refusal);
            } else {
                requests.failUnlessRebuildWanted(refusal);
            }
            return !rejected && requests.isRebuildWanted();
        };
        state.waitFor(refuseAndLook, rejected ? Long.MAX_VALUE : retry, IDLE_POLL);
    }

    private boolean isAvailable() {
        return environment.database().isAvailable(0);
    }

    private void wake() {
        LockSupport.unpark(thread);
    }

    private void closeRounds() {
        Rounds open = rounds;
        rounds = null;
        if (open != null) {
            open.close();
        }
    }

    private InputException stopped() {
        return new InputException(title()
                + (state.get() == State.DROP_CUT_SHORT
                        ? " has stopped. " + StatusReport.DROP_BEGUN
                        : " was dropped, or its database stopped, during the call."));
    }

    private String title() {
        return "The maintained sparsifier '" + definition.name() + "'";
    }
}
