package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.Progress;
import spectral.live.ChangingGraph;
import spectral.live.ProcessorAllowance;
import spectral.live.Snapshot;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.sketch.EdgeUpdates;

/**
 * Leads the store and its commits into a {@link ChangingGraph}, and publishes that to a {@link GraphFeed}. It never waits for a lock of
 * the store or for the sparsifier.
 */
final class GraphLoop implements Loop {
    // Unless a call is waiting, commits are gathered for so long that all graphs together take a twentieth of a core.
    private static final long LEAST_REST = Duration.ofMillis(25).toNanos();
    private static final long LONGEST_REST = Duration.ofSeconds(5).toNanos();
    private static final int REST_PER_WORK = 19;
    // A guess at the cost of the first round.
    private static final int ROUNDS_PER_BUILD = 16;
    private static final long BYTES_PER_EDGE = 24;

    private final MaintainedGraph graph;
    private final Supervisor worker;
    private final GraphFeed feed;
    private final Job job;
    private final StoreInput input;
    private Pages pages;
    // During a rebuild.
    private @Nullable Pages next;
    private long edgeCount;
    private long lastRoundNanos;
    // Renumbering that has found no room is tried again once there is more.
    private long freeBytesWhenRefused = -1;

    /** One copy of the graph. Only the one that is followed may take memory from others. */
    private final class Pages implements EdgeUpdates, ChangingGraph.Room, AutoCloseable {
        final HeapAllowance.Claim heap = graph.host().plugin().heap().claimForWorker();
        final ChangingGraph held = new ChangingGraph(graph.host().plugin().budget(), kindOf(graph.input()), this);

        @Override
        public void change(long id, int source, int target, double oldWeight, double newWeight) {
            held.change(held.kind().edgeOf(source, target), oldWeight, newWeight);
        }

        @Override
        public boolean makeRoom() {
            if (!equals(pages)) {
                return false;
            }
            if (next == null) {
                return feed.recall(job.progress()::stopIfCancelled);
            }
            input.giveUpBeside("Commits needed its off-heap memory. Raise `" + SpectralSettings.MEMORY_LIMIT.name()
                    + "` in neo4j.conf.");
            closeNext();
            return true;
        }

        @Override
        public boolean claimHeap(long bytes) {
            return heap.trySetTo(bytes);
        }

        @Override
        public void close() {
            held.close();
        }
    }

    GraphLoop(MaintainedGraph graph, Supervisor worker, Job job) {
        this.graph = graph;
        this.worker = worker;
        this.job = job;
        feed = graph.feed();
        GraphFeed.Lease last = feed.latest();
        pages = new Pages();
        try {
            // The sample's random choices depend on the numbers, and new ones would have it all written again.
            input = new StoreInput(job, graph, worker, last == null ? new NodeNumbers() : last.nodes, pages, id -> {});
        } catch (RuntimeException noRoom) {
            pages.close();
            throw noRoom;
        }
    }

    static ChangingGraph.Kind kindOf(GraphConfig config) {
        CooccurrenceConfig groups = config.cooccurrence();
        return new ChangingGraph.Kind(
                config.aggregation(),
                groups == null ? null : groups.similarity(),
                groups != null && groups.members() == CooccurrenceConfig.End.TARGET);
    }

    @Override
    public void build(Job tracked, @Nullable StoreStamp stamp) {
        long start = ProcessorAllowance.processorNanos();
        if (stamp == null) {
            input.scan(tracked);
        } else {
            graph.host()
                    .storage()
                    .restoreCheckpoint(
                            graph.definition(),
                            stamp,
                            (version, in) -> input.restore(
                                    version,
                                    in,
                                    (same, rest) -> HeldGraphFormat.readInto(
                                            job, pages.held, input.nodes().count(), rest)));
            graph.noteResumed();
        }
        input.absorb(true);
        if (!worker.state().isEstablished()) {
            input.refuseBadInput();
        }
        publish(true);
        input.endTransaction();
        lastRoundNanos = (ProcessorAllowance.processorNanos() - start) / ROUNDS_PER_BUILD;
    }

    @Override
    public void round(List<Requests.Request> asked) {
        long start = ProcessorAllowance.processorNanos();
        worker.requests().answer(asked, Requests.Kind.AUDIT, this::audit);
        if (!asked.isEmpty() || hasWork()) {
            input.absorb(!asked.isEmpty());
            publish(true);
            input.endTransaction();
        }
        asked.forEach(request -> request.answer().complete(true));
        lastRoundNanos = asked.isEmpty() ? ProcessorAllowance.processorNanos() - start : 0;
    }

    @Override
    public void rest() {
        long share = REST_PER_WORK * lastRoundNanos * graph.host().watchCount();
        worker.waitFor(this::isPressing, Math.max(LEAST_REST, Math.min(LONGEST_REST, share)));
        worker.waitFor(() -> isPressing() || hasWork(), Long.MAX_VALUE);
    }

    /** Until the new graph takes over, the old one goes on following, so that calls see their commits. */
    @Override
    public boolean rebuild(Job tracked) {
        try {
            job.arena().requireRoomFor(BYTES_PER_EDGE * (double) edgeCount);
            next = new Pages();
        } catch (OverBudgetException noRoom) {
            throw new Refused(noRoom.getMessage());
        }
        try {
            Pages fresh = next;
            input.scanBeside(
                    tracked,
                    fresh,
                    this::publishIfWanted,
                    () -> fresh.held.publish().close());
            next = pages;
            pages = fresh;
        } finally {
            closeNext();
        }
        return true;
    }

    @Override
    public StoredFile.@Nullable Writing checkpoint() {
        // The worker has been told to stop by now.
        return input.checkpoint(
                out -> HeldGraphFormat.write(new Job(job.arena(), job.workers(), Progress.NONE), pages.held, out));
    }

    /** Its last snapshot stays in the feed. */
    @Override
    public void close() {
        try (input) {
            pages.close();
        }
    }

    private boolean hasWork() {
        return input.hasWork() || feed.latest() == null;
    }

    private boolean isPressing() {
        return worker.isWanted() || graph.queue().isFilling() || (feed.hasWaitingCalls() && hasWork());
    }

    private void publishIfWanted() {
        if (feed.hasWaitingCalls()) {
            input.absorb(false);
            publish(false);
        }
    }

    private void publish(boolean mayRenumber) {
        input.atomically(pages.held::flush);
        SharedValue<Snapshot> snapshot = pages.held.publish();
        edgeCount = snapshot.value().edgeCount();
        if (mayRenumber && input.nodes().isMostlyUnused(snapshot.value().nodesInUse(), edgeCount)) {
            try (SharedValue<Snapshot> sparse = snapshot) {
                renumber(sparse.value());
            }
            snapshot = pages.held.publish();
        }
        Snapshot shown = snapshot.value();
        feed.publish(snapshot, input.nodes(), input.state());
        if (!graph.config().sparsify()) {
            graph.status().setInput(input.state(), shown.groupCount(), shown.pairCount());
            graph.status().setSize(shown.nodesWithEdges(), 0);
            graph.status().acknowledge(input.state().cut());
        }
    }

    /** Copies the graph onto numbers for just the nodes that it has now. */
    private void renumber(Snapshot snapshot) {
        if (job.arena().freeBytes() <= 2 * freeBytesWhenRefused) {
            return;
        }
        NodeNumbers old = input.nodes();
        NodeNumbers fresh = new NodeNumbers();
        IntStream.range(0, old.count()).filter(snapshot::isInUse).forEach(node -> fresh.number(old.id(node)));
        try {
            Pages copy = new Pages();
            next = copy;
            pages.held.forEachRelationship(job, (edge, weight, repeats) -> {
                long renumbered =
                        Pairs.of(fresh.find(old.id(Pairs.first(edge))), fresh.find(old.id(Pairs.second(edge))));
                IntStream.range(0, repeats).forEach(repeat -> copy.held.change(renumbered, 0, weight));
            });
            copy.held.flush();
            next = pages;
            pages = copy;
            input.renumber(fresh, copy);
            freeBytesWhenRefused = -1;
        } catch (OverBudgetException noRoom) {
            closeNext();
            freeBytesWhenRefused = job.arena().freeBytes();
        } finally {
            closeNext();
        }
    }

    /** Whether it holds just the stored relationships. Self-loops are left out, since an older checkpoint has none. */
    private boolean audit() {
        long[] difference = {0};
        ChangingGraph.Kind kind = pages.held.kind();
        EdgeUpdates stored = (id, source, target, oldWeight, newWeight) -> difference[0] +=
                digest(kind.edgeOf(source, target), newWeight) - digest(kind.edgeOf(source, target), oldWeight);
        boolean sameCount = input.scanBeside(job, stored, this::publishIfWanted, null);
        input.atomically(pages.held::flush);
        pages.held.forEachRelationship(job, (edge, weight, repeats) -> difference[0] -= repeats * digest(edge, weight));
        return sameCount && difference[0] == 0;
    }

    private long digest(long edge, double weight) {
        return weight == 0 || pages.held.kind().isLoop(edge)
                ? 0
                : Hashing.hash(Hashing.hash(0, edge), Double.doubleToRawLongBits(weight));
    }

    private void closeNext() {
        if (next != null) {
            next.close();
            next = null;
        }
    }
}
