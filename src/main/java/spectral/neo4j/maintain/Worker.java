package spectral.neo4j.maintain;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.live.Allowance;
import spectral.live.Follower;
import spectral.memory.Arena;
import spectral.memory.OverBudgetException;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.Requests.Request;
import spectral.neo4j.maintain.Status.Phase;
import spectral.neo4j.runtime.TrackedJob;

/**
 * The thread that keeps one sparsifier current. It builds, and then follows the queue in rounds. A missed change makes
 * it build again at once; a failure frees its memory, and it tries again later.
 */
final class Worker {
    // Unless someone is waiting it rests between rounds, to leave the processor to the users: this many times as long
    // as a short round took, and a little longer than a long one.
    private static final int REST_PER_WORK = 4;
    private static final long LONG_ROUND_EXTRA_REST = Duration.ofMillis(60).toNanos();
    // Each commit of its own costs the users as much as one of theirs.
    private static final long LEAST_REST = Duration.ofMillis(50).toNanos();
    private static final long IDLE_POLL = Duration.ofMillis(500).toNanos();
    private static final long FIRST_RETRY = Duration.ofSeconds(5).toNanos();
    private static final long LONGEST_RETRY = Duration.ofMinutes(10).toNanos();
    private static final long POLL = Duration.ofMillis(50).toNanos();

    private final Environment environment;
    private final Definition definition;
    private final Thread thread = new Thread(this::run, "spectral-maintain");
    private final Watch watch;
    private final Job job;
    private final Snapshot snapshot;
    private final Status status = new Status();
    private final Requests requests = new Requests();
    private final Corrections corrections;
    private final String user;
    private volatile Phase phase = Phase.BUILDING;
    private volatile @Nullable String failure;
    private volatile boolean stopping;
    private volatile boolean retired;

    // A new sparsifier writes nothing, and takes no bad weight, until its start has succeeded.
    private volatile boolean established;
    private @Nullable StoreStamp stampToResumeAt;
    private @Nullable Pipeline pipeline;

    /** What a follower had taken in, and had decoded, when a request came. */
    private record Due(long changes, long decodes) {
        boolean isMetBy(Pipeline built) {
            Follower follower = built.follower();
            boolean settling = built.isSmall() && follower.isRedrawing() && follower.decodes() <= decodes + 1;
            return changes <= follower.trustedChanges() && !settling;
        }
    }

    /** A sparsifier that is resumed comes with the store's stamp from before any new commit. */
    Worker(Environment environment, Definition definition, @Nullable StoreStamp stampToResumeAt, String user) {
        this.environment = environment;
        this.definition = definition;
        this.stampToResumeAt = stampToResumeAt;
        this.user = user;
        established = stampToResumeAt != null;
        snapshot = new Snapshot(definition.name());
        corrections = new Corrections(definition.config());
        ChangeQueue queue = new ChangeQueue(environment.plugin().budget(), environment.queueLimit(), this::wake);
        watch = new Watch(definition.config(), queue, thread, new PendingDeletes());
        Progress cancellation = new Progress() {
            @Override
            public void report(String stage, double fractionDone) {}

            @Override
            public void stopIfCancelled() {
                // A shutdown waits for open transactions before it stops the worker.
                if (stopping || !environment.database().isAvailable(0)) {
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

    Snapshot snapshot() {
        return snapshot;
    }

    StatusRow status() {
        long bytes = job.arena().heldBytes()
                + watch.queue().heldBytes()
                + snapshot.preconditioners().heldBytes();
        String hint = environment.inputs().misspelling(definition.config().graph());
        return status.row(
                definition, phase, watch.queue(), bytes, failure != null ? failure : corrections.complaint(), hint);
    }

    void start() {
        environment.listener().add(watch);
        thread.start();
    }

    void establish() {
        established = true;
        wake();
    }

    CompletableFuture<Boolean> ask(Kind kind) {
        CompletableFuture<Boolean> answer = requests.add(kind);
        if (stopping) {
            answer.completeExceptionally(stopped());
        }
        wake();
        return answer;
    }

    /** Returns once the thread has ended. Commits are still queued until {@link #close}. */
    void halt() {
        stopping = true;
        wake();
        while (thread.isAlive()) {
            LockSupport.parkNanos(POLL / 50);
        }
        requests.failAll(stopped());
    }

    /** After {@link #halt}. Saves nothing if a commit comes in meanwhile. */
    void saveCheckpoint(Supplier<StoreStamp> stamps) {
        try {
            StoreStamp stamp = stamps.get();
            environment.listener().awaitCommitsUnderWay(Progress.NONE);
            if (established
                    && environment.isHealthy()
                    && pipeline != null
                    && pipeline.prepareCheckpoint()
                    && stamp.equals(stamps.get())) {
                environment.storage().saveCheckpoint(definition, stamp, pipeline);
            }
        } catch (IOException | RuntimeException e) {
            environment
                    .plugin()
                    .log()
                    .warn("%s has no checkpoint, and will be rebuilt at the next start: %s", title(), e);
        }
    }

    /** After {@link #halt}. Frees the memory, but stays listed and lets users delete nodes until {@link #close}. */
    synchronized void retire() {
        failure = "A drop has begun. If it was cut short, repeat spectral.maintain.drop to finish it.";
        phase = Phase.FAILED;
        retired = true;
        watch.queue().close();
        snapshot.close();
        closePipeline();
        job.workers().close();
        job.close();
    }

    boolean isRetired() {
        return retired;
    }

    /** Another sparsifier's output has become an ordinary type. */
    void typesChanged() {
        if (definition.config().graph().takesAllTypes()) {
            watch.queue().spoil("`'*'` has gained a type");
        }
    }

    /** After {@link #halt}. */
    void close() {
        environment.listener().remove(watch);
        retire();
    }

    private void run() {
        long retry = FIRST_RETRY;
        while (!stopping) {
            try {
                waitFor(() -> environment.database().isAvailable(0), Long.MAX_VALUE, POLL);
                Pipeline built = build();
                retry = FIRST_RETRY;
                follow(built);
            } catch (OutOfStep missed) {
                environment.plugin().log().info("%s is being rebuilt: %s", title(), missed.getMessage());
            } catch (RuntimeException | Error thrown) {
                if (thrown instanceof OverBudgetException || thrown instanceof Error) {
                    // It may have left a change half applied, which no checkpoint may hold.
                    closePipeline();
                }
                if (!environment.database().isAvailable(0)) {
                    // The database is shutting down, and will ask for a checkpoint.
                    waitFor(() -> environment.database().isAvailable(0), Long.MAX_VALUE, POLL);
                } else if (!stopping) {
                    fail(thrown, retry);
                    retry = Math.min(LONGEST_RETRY, 2 * retry);
                }
            }
            if (!stopping) {
                status.countRebuild();
            }
        }
    }

    private Pipeline build() {
        job.progress().stopIfCancelled();
        phase = Phase.BUILDING;
        if (requests.isRebuildWanted()) {
            corrections.tryAfresh();
        }
        requests.beginBuild();
        status.countRevision();
        environment.requireSingleServer();
        closePipeline();
        Pipeline fresh = new Pipeline(environment, job, watch, snapshot, status, corrections);
        pipeline = fresh;
        StoreStamp stamp = stampToResumeAt;
        stampToResumeAt = null;
        TrackedJob.Origin origin = new TrackedJob.Origin(
                "spectral.maintain " + definition.name(), environment.database().databaseName(), user);
        try (TrackedJob progress = new TrackedJob(
                environment.plugin(),
                origin,
                definition.config().run().logProgress(),
                job.progress()::stopIfCancelled)) {
            Job tracked = new Job(job.arena(), job.workers(), progress);
            if (stamp == null) {
                fresh.scan(tracked.part(0, 0.4));
            } else {
                environment.storage().restoreCheckpoint(definition, stamp, fresh);
            }
            fresh.absorb(true);
            String badWeight = status.badWeight();
            if (!established && badWeight != null) {
                throw new InputException(badWeight);
            }
            progress.report("decoding", 0.4);
            fresh.refresh();
            fresh.survey(tracked);
            if (stamp == null && definition.config().certify()) {
                certify(fresh, tracked.part(0.55, 0.7));
            }
            fresh.publish();
            answer(requests.unanswered(), Kind.BUILT, () -> true);
            waitFor(() -> established, Long.MAX_VALUE, POLL);
            fresh.writeBack(tracked.part(0.7, 1));
        }
        failure = null;
        phase = Phase.FOLLOWING;
        return fresh;
    }

    private void follow(Pipeline built) {
        Map<Request, Due> awaited = new HashMap<>();
        BooleanSupplier pressing = () -> requests.isRebuildWanted()
                || !awaited.keySet().containsAll(requests.unanswered())
                || (!awaited.isEmpty() && built.follower().hasWork());
        // The requests are taken first: a rebuild among them is then seen, and ends the loop.
        for (List<Request> asked = requests.unanswered(); !requests.isRebuildWanted(); asked = requests.unanswered()) {
            job.progress().stopIfCancelled();
            long start = Allowance.processorNanos();
            round(built, asked, awaited);
            long worked = Allowance.processorNanos() - start;
            serveErrandsUntil(
                    built,
                    pressing,
                    Math.max(LEAST_REST, Math.min(REST_PER_WORK * worked, worked + LONG_ROUND_EXTRA_REST)));
            serveErrandsUntil(built, () -> pressing.getAsBoolean() || built.hasWork(), Long.MAX_VALUE);
        }
    }

    private void round(Pipeline built, List<Request> asked, Map<Request, Due> awaited) {
        answer(asked, Kind.AUDIT, built::audit);
        built.absorb(!awaited.keySet().containsAll(asked));
        asked.forEach(request -> awaited.putIfAbsent(
                request, new Due(built.follower().changes(), built.follower().decodes())));
        built.refresh();
        built.writeBack(job);
        if (!asked.isEmpty()) {
            built.monitor().measureIfQuick(job);
        }
        awaited.forEach((request, due) -> {
            if (due.isMetBy(built)) {
                request.answer().complete(true);
            }
        });
        awaited.keySet().removeIf(request -> request.answer().isDone());
        built.monitor().beginIfDue(this::wake);
    }

    private void serveErrandsUntil(Pipeline built, BooleanSupplier condition, long mostNanos) {
        BooleanSupplier serveAndLook = () -> {
            built.serveErrands();
            return condition.getAsBoolean();
        };
        waitFor(serveAndLook, mostNanos, IDLE_POLL);
    }

    /** Until a sample passes. Nothing is written meanwhile. */
    private void certify(Pipeline fresh, Job tracked) {
        while (!fresh.monitor().measureNow(tracked)) {
            for (fresh.refresh(); !fresh.follower().isTrusted(); fresh.refresh()) {
                waitFor(fresh.follower()::hasWork, Long.MAX_VALUE, IDLE_POLL);
                job.progress().stopIfCancelled();
            }
        }
        fresh.refresh();
    }

    private static void answer(List<Request> asked, Kind kind, BooleanSupplier work) {
        List<Request> ofKind =
                asked.stream().filter(request -> request.kind() == kind).toList();
        if (!ofKind.isEmpty()) {
            boolean result = work.getAsBoolean();
            ofKind.forEach(request -> request.answer().complete(result));
        }
    }

    static String reason(Throwable thrown) {
        boolean explained = thrown instanceof InputException || thrown instanceof OverBudgetException;
        return explained ? String.valueOf(thrown.getMessage()) : thrown.toString();
    }

    private void fail(Throwable thrown, long retry) {
        String reason = reason(thrown);
        if (established) {
            environment.plugin().log().warn(title() + " has failed, and will be tried again later.", thrown);
        }
        watch.queue().spoil("it failed");
        snapshot.close();
        closePipeline();
        failure = reason;
        phase = Phase.FAILED;
        InputException refusal = new InputException(
                established
                        ? title() + " has failed: " + reason + " Mend that, and call spectral.maintain.rebuild."
                        : reason);
        BooleanSupplier refuseAndLook = () -> {
            requests.failUnlessRebuildWanted(refusal);
            return requests.isRebuildWanted();
        };
        waitFor(refuseAndLook, retry, IDLE_POLL);
    }

    /** Returns when the condition holds, the time is up, or the worker is stopping. */
    private void waitFor(BooleanSupplier condition, long mostNanos, long pollNanos) {
        long start = System.nanoTime();
        for (long left = mostNanos; !stopping && !condition.getAsBoolean() && left > 0; ) {
            LockSupport.parkNanos(Math.min(left, pollNanos));
            left = mostNanos - (System.nanoTime() - start);
        }
    }

    private void wake() {
        LockSupport.unpark(thread);
    }

    private void closePipeline() {
        Pipeline open = pipeline;
        pipeline = null;
        if (open != null) {
            open.close();
        }
    }

    private InputException stopped() {
        return new InputException(title()
                + (retired ? " has stopped. " + failure : " was dropped, or its database stopped, during the call."));
    }

    private String title() {
        return "The maintained sparsifier '" + definition.name() + "'";
    }
}
