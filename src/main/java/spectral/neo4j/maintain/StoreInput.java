package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.NodeDeletions;
import spectral.neo4j.store.FilterReader;
import spectral.neo4j.store.StoreReader;
import spectral.sketch.EdgeUpdates;

/**
 * The stored graph as one worker follows it. It passes each scanned relationship and each queued change to its target
 * exactly once, by the nodes' numbers. It serves one thread, and lives in the job's arena.
 */
final class StoreInput implements Changes, AutoCloseable {
    private final Job job;
    private final WorkerContext context;
    private final GraphConfig graph;
    private final WorkerTransaction store;
    private final NodeNumbers nodes;
    private final Changes hearer;
    private Job mirrorScope;
    private Mirror mirror;
    // Of a second scan, under the same commits.
    private @Nullable Mirror beside;
    private Runnable afterCatchingUp = () -> {};
    private long deletionsDrained;
    // False while a change is half applied, when a checkpoint would be wrong.
    private boolean whole;

    /** {@code hearer} gets every queued change, after the target has had what it means for the graph. */
    StoreInput(Job job, WorkerContext context, NodeNumbers nodes, EdgeUpdates target, Changes hearer) {
        this.job = job;
        this.context = context;
        this.nodes = nodes;
        this.hearer = hearer;
        graph = context.watch().input();
        store = new WorkerTransaction(context.environment());
        mirrorScope = job.scope();
        mirror = new Mirror(mirrorScope, graph, store, numbered(target), this::drainAllCommitted);
    }

    long relationshipCount() {
        return mirror.relationshipCounts().relationships();
    }

    /** How many of the {@link NodeDeletions} the target has heard of. */
    long deletionsDrained() {
        return deletionsDrained;
    }

    boolean includes(long source, long target) {
        return mirror.includes(source, target);
    }

    StatusFigures.OfInput counts() {
        return new StatusFigures.OfInput(
                mirror.relationshipCounts().relationships(),
                mirror.relationshipCounts().skipped(),
                store.complaintAbout(mirror.relationshipCounts().badId(), graph));
    }

    /**
     * Only at {@code start}, and as a one-off call does. But a plain graph may wait for its labels as long as no old
     * result is lost by that.
     */
    void refuseBadInput() {
        try (store) {
            new FilterReader(store.tokens(graph)).requireComparable(job, store.kernel());
            WriteConfig output = context.config().output();
            StoreReader reader = new StoreReader(job, store.transaction(), count -> {});
            if (relationshipCount() == 0
                    && (graph.cooccurrence() != null
                            || (output != null
                                    && store.tokens(output.asGraph(false))
                                                    .size(reader)
                                                    .relationships()
                                            > 0))) {
                store.tokens(graph).requireLabelsToAdmitAny(reader);
            }
            String badWeight = counts().badWeight();
            if (badWeight != null) {
                throw new InputException(badWeight);
            }
        }
    }

    void scan(Job tracked) {
        try (store) {
            if (nodes.count() == 0) {
                // Numbers in the store's order keep its locality, for all later work and for the first write.
                GraphNodes.forEach(tracked.part(0, 0.2), store.kernel(), store.tokens(graph), nodes::number);
            }
            context.watch().queue().reset();
            mirror.scan(tracked.part(0.2, 1));
        }
        whole = true;
    }

    /**
     * Applies what is queued; with {@code everything}, also the commits that are still under way. Returns how many of
     * the queue's changes the target then reflects in full. The store stays open.
     */
    long absorb(boolean everything) {
        if (everything) {
            drainAllCommitted();
        } else {
            drain();
        }
        long drained = context.watch().queue().drained();
        mirror.settleLabels();
        return drained;
    }

    /** Applies every commit that a reader could have seen by now. */
    void drainAllCommitted() {
        context.environment().listener().awaitCommitsUnderWay(job.progress());
        drain();
    }

    void drain() {
        boolean wasWhole = whole;
        whole = false;
        long deletions = context.environment().listener().deletions().count();
        context.watch().queue().drainInto(this);
        deletionsDrained = deletions;
        whole = wasWhole;
    }

    boolean hasWork() {
        return context.watch().queue().hasWaiting()
                || !mirror.isSettled()
                || deletionsDrained
                        != context.environment().listener().deletions().count();
    }

    /**
     * Scans the store into a second target, while the first goes on following. Both then stand for the same commits.
     *
     * @param meanwhile is run every few milliseconds
     * @param takesOver whether the second target alone is followed from then on
     * @return whether the two have counted the same relationships
     */
    boolean scanBeside(Job tracked, EdgeUpdates target, Runnable meanwhile, boolean takesOver) {
        Job scope = job.scope();
        try (store) {
            Mirror fresh = new Mirror(scope, graph, store, numbered(target), () -> {
                drainAllCommitted();
                afterCatchingUp.run();
            });
            beside = fresh;
            afterCatchingUp = meanwhile;
            fresh.scan(tracked);
            afterCatchingUp = () -> {};
            do {
                drainAllCommitted();
                mirror.settleLabels();
                fresh.settleLabels();
                drainAllCommitted();
            } while (!mirror.isSettled() || !fresh.isSettled());
            boolean same = fresh.relationshipCounts().relationships() == relationshipCount();
            if (takesOver) {
                Job old = mirrorScope;
                mirrorScope = scope;
                mirror = fresh;
                scope = old;
            }
            return same;
        } finally {
            beside = null;
            scope.close();
        }
    }

    /** Takes in the last commits, and returns whether the state can then be saved. */
    boolean prepareCheckpoint() {
        if (whole) {
            drain();
        }
        return whole && mirror.isSettled();
    }

    /** All of a checkpoint but the target. */
    void write(SamplingEffort effort, DataOutput out) throws IOException {
        CheckpointFormat.writeHead(context.environment().inputs().spellOut(graph), effort, out);
        nodes.write(out);
        mirror.write(out);
    }

    /** Returns the effort that was stored. */
    SamplingEffort read(int version, DataInput in) throws IOException {
        SamplingEffort effort = CheckpointFormat.readHead(
                version, graph, context.environment().inputs().spellOut(graph), in);
        nodes.read(in);
        mirror.read(in);
        return effort;
    }

    /** Once the target has been read too. */
    void resume() {
        whole = true;
    }

    @Override
    public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
        mirror.committed(id, source, target, oldWeight, newWeight);
        if (beside != null) {
            beside.committed(id, source, target, oldWeight, newWeight);
        }
        hearer.relationship(id, source, target, oldWeight, newWeight);
    }

    @Override
    public void labels(long node) {
        mirror.labelsChanged(node);
        if (beside != null) {
            beside.labelsChanged(node);
        }
    }

    @Override
    public void output(long id, long source, long target) {
        hearer.output(id, source, target);
    }

    /** Ends its transaction, which would keep Neo4j from reusing ids. It may be used again. */
    @Override
    public void close() {
        store.close();
    }

    private Mirror.Target numbered(EdgeUpdates target) {
        return (id, source, end, oldWeight, newWeight) -> {
            try {
                target.change(id, nodes.number(source), nodes.number(end), oldWeight, newWeight);
            } catch (NoSuchElementException unseen) {
                throw OutOfStep.unseen();
            }
        };
    }
}
