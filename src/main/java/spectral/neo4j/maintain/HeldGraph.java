package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.live.ChangingGraph;
import spectral.live.SamplingEffort;
import spectral.live.Snapshot;
import spectral.memory.SharedValue;
import spectral.neo4j.config.CooccurrenceConfig;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.sketch.EdgeUpdates;

/**
 * One build of a graph in memory: it leads the store and its commits into a {@link ChangingGraph}, and publishes that
 * to a {@link GraphFeed}. It takes no lock of the store. It serves the graph's worker, and owns a scope of the job.
 */
final class HeldGraph implements Checkpointed, AutoCloseable {
    // The nodes' numbers, and each row's start and norm in two tables.
    private static final long HEAP_BYTES_PER_NODE = 80;

    private final Job job;
    private final WorkerContext context;
    private final GraphFeed feed;
    private final HeapAllowance.Claim heap;
    private final StoreInput input;
    private ChangingGraph graph;
    // Since the last snapshot. Null before the first, and after more than the subscriber's queue would take.
    private @Nullable LongArrayList changedEdges;
    private boolean resumed;
    // False while pages are being written, when a failure loses changes.
    private boolean whole = true;

    public HeldGraph(Job owner, WorkerContext context, GraphFeed feed) {
        this.context = context;
        this.feed = feed;
        job = owner.scope();
        heap = context.environment().plugin().heap().claim();
        try {
            graph = newGraph();
        } catch (RuntimeException noRoom) {
            job.close();
            throw noRoom;
        }
        try {
            input = new StoreInput(
                    job,
                    context,
                    feed.nodes(),
                    targetFor(graph),
                    (id, source, target, oldWeight, newWeight) ->
                            context.revisions().countUpdates(1));
        } catch (RuntimeException noRoom) {
            graph.close();
            job.close();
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

    /** From the checkpoint if it is given the store's stamp, and otherwise from the store. */
    public void load(Job tracked, @Nullable StoreStamp stamp, Consumer<SamplingEffort> resumeAt) {
        if (stamp == null) {
            input.scan(tracked);
            return;
        }
        context.environment().storage().restoreCheckpoint(context.definition(), stamp, (version, in) -> {
            SamplingEffort effort = input.read(version, in);
            HeldGraphFormat.readInto(job, graph, feed.nodes().count(), in);
            input.resume();
            resumeAt.accept(effort);
        });
        resumed = true;
    }

    public void refuseBadInput() {
        try (input) {
            input.absorb(true);
            input.refuseBadInput();
        }
    }

    /** Publishes what is queued; with {@code everything}, also the commits that are still under way. */
    public void publish(boolean everything) {
        try (input) {
            absorbAndPublish(everything);
        }
    }

    public boolean hasWork() {
        return input.hasWork() || context.watch().queue().pendingCount() > 0;
    }

    public boolean isFilling() {
        return context.watch().queue().isFilling();
    }

    /** Reads the store into a new graph. Until that takes over, the old one goes on following, so that calls see their commits. */
    public void rebuild(Job tracked) {
        ChangingGraph next = newGraph();
        try {
            input.scanBeside(tracked, targetFor(next), this::publishIfWanted, true);
            ChangingGraph old = graph;
            graph = next;
            next = old;
        } finally {
            next.close();
        }
        publish(false);
    }

    /** Whether it holds just the stored relationships. Self-loops are left out, since an older checkpoint has none. */
    public boolean audit() {
        long[] difference = {0};
        ChangingGraph.Kind kind = graph.kind();
        EdgeUpdates stored = (id, source, target, oldWeight, newWeight) -> difference[0] +=
                digest(kind.edgeOf(source, target), newWeight) - digest(kind.edgeOf(source, target), oldWeight);
        boolean sameCount = input.scanBeside(job, stored, this::publishIfWanted, false);
        publishing(() -> graph.forEachRelationship(
                job, (edge, weight, repeats) -> difference[0] -= repeats * digest(edge, weight)));
        return sameCount && difference[0] == 0;
    }

    @Override
    public boolean prepareCheckpoint() {
        return whole && input.prepareCheckpoint();
    }

    @Override
    public void write(SamplingEffort effort, DataOutput out) throws IOException {
        input.write(effort, out);
        // The worker has been told to stop by now.
        HeldGraphFormat.write(new Job(job.arena(), job.workers(), Progress.NONE), graph, out);
    }

    /** Its last snapshot stays in the feed. */
    @Override
    public void close() {
        try (job;
                heap;
                input) {
            graph.close();
        }
    }

    private ChangingGraph newGraph() {
        return new ChangingGraph(
                context.environment().plugin().budget(), kindOf(context.config().graph()), () -> {
                    feed.wakeSubscriber();
                    job.progress().stopIfCancelled();
                });
    }

    private EdgeUpdates targetFor(ChangingGraph target) {
        return (id, source, end, oldWeight, newWeight) -> {
            long edge = target.kind().edgeOf(source, end);
            target.change(edge, oldWeight, newWeight);
            if (changedEdges != null && target.equals(graph) && context.config().sparsify()) {
                changedEdges.add(edge);
                changedEdges = changedEdges.size() > context.environment().queueLimit() ? null : changedEdges;
            }
        };
    }

    private void publishIfWanted() {
        if (feed.hasWaitingCalls()) {
            absorbAndPublish(false);
        }
    }

    private void absorbAndPublish(boolean everything) {
        long drained = input.absorb(everything);
        if (!context.config().run().sudo()) {
            heap.raiseTo(HEAP_BYTES_PER_NODE * feed.nodes().count());
        }
        StatusFigures.OfInput counts = input.counts();
        context.watch().queue().mark();
        publishing(() -> {
            try (SharedValue<GraphFeed.State> state = graph.publish()
                    .map(snapshot -> new GraphFeed.State(
                            snapshot,
                            counts,
                            drained,
                            input.deletionsDrained(),
                            context.revisions().now().updates(),
                            resumed))) {
                Snapshot snapshot = state.value().graph();
                context.figures().setGraph(counts, snapshot.groupCount(), snapshot.pairCount());
                context.figures().setSparsifier(snapshot.nodesWithEdges(), 0);
                feed.publish(state, changedEdges);
            }
        });
        changedEdges = new LongArrayList();
        context.watch().queue().acknowledge();
    }

    private void publishing(Runnable writesPages) {
        whole = false;
        try {
            writesPages.run();
        } catch (NoSuchElementException unseen) {
            throw OutOfStep.unseen();
        }
        whole = true;
    }

    private long digest(long edge, double weight) {
        return weight == 0 || graph.kind().isLoop(edge)
                ? 0
                : Hashing.hash(Hashing.hash(0, edge), Double.doubleToRawLongBits(weight));
    }
}
