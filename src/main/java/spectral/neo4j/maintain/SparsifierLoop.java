package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.MatchedSample;
import spectral.live.ProcessorAllowance;
import spectral.memory.OverBudgetException;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.Requests.Request;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.sparsify.MemoryEstimate;

/** The rounds of a sparsifier: it absorbs changes, refreshes the sample, measures that when it is due, and writes its differences. */
final class SparsifierLoop implements Loop {
    // Unless someone is waiting it rests between rounds, to leave the processor to the users: this many times as long
    // as a short round took, and a little over twice as long as a long one.
    private static final int REST_PER_WORK = 4;
    private static final long LONG_ROUND_EXTRA_REST = Duration.ofMillis(60).toNanos();
    // Each commit of its own costs the users as much as one of theirs.
    private static final long LEAST_REST = Duration.ofMillis(50).toNanos();
    // While they commit, it also rests between its batches. Later changes of a pair then share one write.
    private static final int REST_PER_BATCH = 5;
    private static final long LONGEST_BATCH_REST = Duration.ofMillis(200).toNanos();
    private static final long POLL = Duration.ofMillis(20).toNanos();
    private static final long MOST_RELATIONSHIPS_IF_SMALL = 200_000;
    // A sample of the store gets new node numbers only by a rebuild.
    private static final int LEAST_NODES_WORTH_A_SCAN = 20_000;

    private final MaintainedGraph graph;
    private final Supervisor worker;
    private final Job job;
    private final HeapAllowance.Claim heap;
    private final FollowedGraph input;
    // Publishing hands this over, so that the sparsifier can be read during the next rebuild.
    private final Job sampleScope;
    private final Monitor monitor;
    private final Map<Request, Due> awaited = new HashMap<>();
    // What the sample will reflect once it is trusted for so many of the follower's changes.
    private final Deque<Absorbed> awaitingTrust = new ArrayDeque<>();
    private @Nullable MatchedSample sample;
    private @Nullable WrittenGraph written;
    private @Nullable InputState reflected;
    private @Nullable InputState stateShown;
    private @Nullable InputState stateWritten;
    private boolean published;
    private long changesWhenRead = -1;
    private long changesShown;
    private long decodesShown;
    private long bytesToBuild;
    private long lastRoundNanos;
    private long lastBatchEnd;
    private long commitsAtLastBatch;

    /** What the follower had taken in, and had decoded, when a request came. */
    private record Due(long changes, long decodes) {}

    private record Absorbed(long changes, InputState state) {}

    /** {@code owner} outlives the job. */
    SparsifierLoop(MaintainedGraph graph, Supervisor worker, Job job, Job owner) {
        this.graph = graph;
        this.worker = worker;
        this.job = job;
        heap = graph.host().plugin().heap().claimForWorker();
        input = graph.config().holdsGraph()
                ? new FollowedSnapshots(job, graph, worker::wake)
                : new FollowedStore(job, graph, worker);
        sampleScope = owner.scope();
        monitor = new Monitor(job, graph, worker, this);
    }

    FollowedGraph input() {
        return input;
    }

    Follower follower() {
        return input.follower();
    }

    MatchedSample sample() {
        if (sample == null) {
            sample = new MatchedSample(sampleScope, graph.config().epsilon());
        }
        return sample;
    }

    /** Whether a decode or a measurement is so quick that whoever waits may as well wait for it too. */
    boolean isSmall() {
        return input.state().relationships() <= MOST_RELATIONSHIPS_IF_SMALL;
    }

    /** Whether the graph may have changed since it was read. */
    boolean hasAged() {
        return follower().changes() != changesWhenRead;
    }

    /** Whether the sample in memory reflects all that was absorbed. */
    boolean isRefreshed() {
        return follower().changes() == changesShown;
    }

    /** Whether the sample that it shows is trusted, and no other is on its way. */
    boolean hasSteadySample() {
        return !follower().isRedrawing() && follower().trustedChanges() == changesShown;
    }

    @Override
    public void build(Job tracked, @Nullable StoreStamp stamp) {
        input.load(tracked.part(0, 0.4), stamp);
        boolean resumed = stamp != null && graph.hasResumed();
        changesWhenRead =
                resumed && !graph.config().holdsGraph() ? -1 : follower().changes();
        tracked.progress().report("decoding", 0.4);
        refresh();
        bytesToBuild = job.arena().peakBytes() - job.arena().heldBytes();
        if (graph.config().output() != null) {
            written = new WrittenGraph(job, graph, sample(), input.nodes());
            written.survey(tracked);
        }
        if (!resumed && graph.config().certify()) {
            tracked.progress().report("certificate", 0.55);
            drawUntilCertified();
        }
        graph.published().replace(new PublishedSparsifier.Version(sampleScope, sample(), input.nodes()));
        published = true;
        graph.published().reflect(reflected);
        serveUntil(
                () -> {
                    worker.requests().answer(worker.requests().unanswered(), Kind.BUILT, () -> true);
                    return worker.state().isEstablished();
                },
                Long.MAX_VALUE);
        job.progress().stopIfCancelled();
        writeBack(tracked.part(0.7, 1), this::restBetweenBatches);
    }

    @Override
    public void round(List<Request> asked) {
        long start = ProcessorAllowance.processorNanos();
        worker.requests().answer(asked, Kind.AUDIT, input::audit);
        input.absorb(!awaited.keySet().containsAll(asked));
        Follower follower = follower();
        asked.forEach(request -> awaited.putIfAbsent(request, new Due(follower.changes(), follower.decodes())));
        refresh();
        if (input instanceof FollowedStore
                && hasAged()
                && input.nodes().count() > LEAST_NODES_WORTH_A_SCAN
                && input.nodes()
                        .isMostlyUnused(sample().activeNodes(), input.state().relationships())) {
            throw new OutOfStep("most of its nodes have gone");
        }
        monitor.beginIfDue();
        long trusted = follower.trustedChanges();
        boolean complete = writeBack(job, () -> {
            measureBetweenBatches();
            restBetweenBatches();
        });
        if (!asked.isEmpty()) {
            monitor.measureIfQuick();
        }
        awaited.forEach((request, due) -> {
            boolean settling = isSmall() && follower.isRedrawing() && follower.decodes() <= due.decodes + 1;
            if (due.changes <= Math.min(trusted, follower.trustedChanges()) && !settling && complete) {
                request.answer().complete(true);
            }
        });
        awaited.keySet().removeIf(request -> request.answer().isDone());
        lastRoundNanos = ProcessorAllowance.processorNanos() - start;
    }

    @Override
    public void rest() {
        serveUntil(
                this::isPressing,
                Math.max(
                        LEAST_REST,
                        Math.min(REST_PER_WORK * lastRoundNanos, 2 * lastRoundNanos + LONG_ROUND_EXTRA_REST)));
        serveUntil(
                () -> isPressing()
                        || hasWork()
                        || monitor.hasWork()
                        || !Objects.equals(reflected, stateWritten)
                        || (written != null
                                && written.isBehind()
                                && !graph.host().isReadOnly()),
                Long.MAX_VALUE);
    }

    /** The sample stays meanwhile, and a build takes more memory for a while than it keeps. */
    @Override
    public boolean rebuild(Job tracked) {
        try {
            job.arena()
                    .requireRoomFor(bytesToBuild + (double) sampleScope.arena().heldBytes());
        } catch (OverBudgetException noRoom) {
            throw new Refused(noRoom.getMessage());
        }
        graph.corrections().tryAfresh();
        return false;
    }

    @Override
    public StoredFile.@Nullable Writing checkpoint() {
        return input instanceof FollowedStore store ? store.checkpoint() : null;
    }

    @Override
    public void close() {
        try (Job ignored = published ? null : sampleScope;
                heap;
                input) {
            monitor.close();
        }
    }

    /** Keeps the queues from overflowing during long work. */
    void drainIfFilling() {
        input.drainIfFilling();
        if (written != null) {
            written.drainIfFilling();
        }
    }

    /** Makes the sample in memory reflect all that was absorbed, but for what has to wait for a decode. */
    void show(boolean free) {
        long ends = (graph.input().signed() ? 2L : 1L) * input.nodes().count()
                + graph.status().groupCount();
        worker.claimHeap(
                heap, ends * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
        // The first sample is drawn from all that has been absorbed.
        reflected = reflected == null ? input.state() : reflected;
        while (!follower().prepare(free)) {
            LockSupport.parkNanos(POLL);
            job.progress().stopIfCancelled();
            drainIfFilling();
        }
        if (!isRefreshed()) {
            monitor.noteChange();
        }
        if (!isRefreshed() || follower().isRedrawing()) {
            graph.status().countRevision();
        }
        graph.status().countDecodes(follower().decodes() - decodesShown);
        changesShown = follower().changes();
        decodesShown = follower().decodes();
        if (published) {
            graph.published().change(this::report);
        } else {
            report();
        }
        graph.status().setSize(sample().activeNodes(), sample().edgeCount());
        noteTrust();
    }

    private void refresh() {
        monitor.review();
        show(!monitor.isMeasuring() || isSmall());
    }

    /** Returns whether anything changed. */
    private boolean report() {
        boolean[] changed = {false};
        follower().reportTo(sample(), (pair, before) -> {
            changed[0] = true;
            if (written != null) {
                written.changed(pair);
            }
        });
        return changed[0];
    }

    private void noteTrust() {
        if (!awaitingTrust.isEmpty() && awaitingTrust.getLast().changes == changesShown) {
            awaitingTrust.removeLast();
        }
        stateShown = input.state();
        awaitingTrust.add(new Absorbed(changesShown, stateShown));
        while (!awaitingTrust.isEmpty()
                && awaitingTrust.getFirst().changes <= follower().trustedChanges()) {
            reflected = awaitingTrust.removeFirst().state;
        }
        if (published) {
            graph.published().reflect(reflected);
        }
    }

    /** Nothing is written meanwhile. */
    private void drawUntilCertified() {
        while (!monitor.certify()) {
            drainIfFilling();
            long before = follower().changes();
            for (refresh(); follower().trustedChanges() < before; refresh()) {
                serveUntil(follower()::hasWork, Long.MAX_VALUE);
                job.progress().stopIfCancelled();
            }
        }
        refresh();
    }

    /** Writes what the sample shows now. Returns false if it had to go round users' locks. */
    private boolean writeBack(Job tracked, Runnable betweenBatches) {
        InputState shown = Objects.requireNonNull(reflected);
        stateWritten = shown;
        boolean heldBack = written != null && graph.host().isReadOnly() && written.isBehind();
        lastBatchEnd = System.nanoTime();
        boolean complete = written == null || written.update(tracked, heldBack, betweenBatches);
        graph.status().setHeldBack(heldBack);
        if (complete) {
            graph.status().acknowledge(shown.cut());
        }
        return complete;
    }

    /**
     * Under busy writers a write-back takes minutes, and measuring goes on meanwhile. Their later commits keep the status
     * behind, so such an ε is never taken for that of the written relationships.
     */
    private void measureBetweenBatches() {
        if (monitor.hasWork()
                && !Objects.requireNonNull(stateWritten)
                        .cut()
                        .covers(graph.queue().arrived())) {
            input.absorb(false);
            refresh();
            monitor.beginIfDue();
        }
    }

    private void restBetweenBatches() {
        long commits = graph.queue().arrived();
        long rest = commits == commitsAtLastBatch ? 0 : REST_PER_BATCH * (System.nanoTime() - lastBatchEnd);
        serveUntil(worker::isWanted, Math.min(LONGEST_BATCH_REST, rest));
        commitsAtLastBatch = commits;
        lastBatchEnd = System.nanoTime();
    }

    private boolean hasWork() {
        return input.hasChanges()
                || !input.state().equals(stateShown)
                || !isRefreshed()
                || follower().hasWork();
    }

    private boolean isPressing() {
        return worker.requests().isRebuildWanted()
                || !awaited.keySet().containsAll(worker.requests().unanswered())
                || (!awaited.isEmpty() && follower().hasWork());
    }

    /** Does what must go on during any long step or wait, such as showing commits to the calls that wait for them. */
    private void serveUntil(BooleanSupplier condition, long mostNanos) {
        worker.waitFor(
                () -> {
                    monitor.serve();
                    drainIfFilling();
                    if (published && graph.published().hasWaitingCalls() && hasWork()) {
                        input.absorb(false);
                        show(false);
                        // A sample that enters over several rounds must not wait for the next wake-up.
                        if (hasWork()) {
                            worker.wake();
                        }
                    }
                    return condition.getAsBoolean();
                },
                mostNanos);
    }
}
