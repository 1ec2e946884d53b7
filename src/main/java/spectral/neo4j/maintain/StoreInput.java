package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.IOException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.LongMap;
import spectral.memory.OverBudgetException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.sketch.EdgeUpdates;

/**
 * The stored graph as one worker follows it. It passes each scanned relationship and each queued change to its target
 * exactly once, by the nodes' numbers. It serves one thread, and lives in the job's arena.
 */
final class StoreInput implements Changes, AutoCloseable {
    // The two tables of the numbers while they grow, and a held graph's start and norm of each row.
    private static final long HEAP_BYTES_PER_NODE = 80;
    private static final int NODES_PER_CLAIM = 1 << 12;

    private final Job job;
    private final MaintainedGraph graph;
    private final Supervisor worker;
    private final GraphConfig config;
    private final Store store;
    private final HeapAllowance.Claim heap;
    private final LongConsumer hearer;
    private NodeNumbers nodes;
    private Job mirrorScope;
    private Mirror mirror;
    // Of a second scan, under the same commits.
    private @Nullable Mirror beside;
    private @Nullable Refused besideRefused;
    private @Nullable InputState state;
    private long deletionsDrained;
    // False while a change is half applied, when a checkpoint would be wrong.
    private boolean whole;

    /** {@code hearer} gets the id of every relationship that a commit has changed, after the target has had what that means. */
    StoreInput(
            Job job,
            MaintainedGraph graph,
            Supervisor worker,
            NodeNumbers nodes,
            EdgeUpdates target,
            LongConsumer hearer) {
        this.job = job;
        this.graph = graph;
        this.worker = worker;
        this.nodes = nodes;
        this.hearer = hearer;
        config = graph.input();
        store = graph.host().open(config);
        heap = graph.host().plugin().heap().claimForWorker();
        mirrorScope = job.scope();
        mirror = new Mirror(mirrorScope, config, store, numbered(target), this::drainAllCommitted);
    }

    NodeNumbers nodes() {
        return nodes;
    }

    /** As of the last {@link #absorb}. */
    InputState state() {
        return Objects.requireNonNull(state);
    }

    long relationshipCount() {
        return mirror.relationshipCounts().relationships();
    }

    boolean includes(long source, long target) {
        return mirror.includes(source, target);
    }

    void scan(Job tracked) {
        try (store) {
            if (nodes.count() == 0) {
                // Numbers in the store's order keep its locality, for all later work and for the first write.
                store.forEachNode(tracked.part(0, 0.2), this::number);
            }
            graph.queue().reset();
            mirror.scan(tracked.part(0.2, 1), () -> {});
        }
        whole = true;
    }

    /** Only at {@code start}, and as a one-off call does. But a plain graph may wait for its labels as long as no old result is lost by that. */
    void refuseBadInput() {
        WriteConfig output = graph.config().output();
        try (store;
                Store result = output == null ? null : graph.host().open(output.asGraph(false))) {
            store.requireSensible(
                    job,
                    relationshipCount() == 0
                            && (config.cooccurrence() != null || (result != null && !result.isEmpty())));
        }
        String badWeight = state().badWeight();
        if (badWeight != null) {
            throw new InputException(badWeight);
        }
    }

    /** Applies what is queued; with {@code everything}, also the commits that are still under way. */
    void absorb(boolean everything) {
        if (everything) {
            graph.host().awaitCommitsUnderWay(job.progress());
        }
        ChangeQueue.Cut cut = drain();
        long deletions = deletionsDrained;
        atomically(mirror::settleLabels);
        worker.claimHeap(heap, HEAP_BYTES_PER_NODE * nodes.count());
        RelationshipCounts counts = mirror.relationshipCounts();
        state = new InputState(
                cut,
                deletions,
                graph.updates().get(),
                counts.relationships(),
                counts.skipped(),
                counts.badId() == LongMap.ABSENT ? null : store.complaintAbout(counts.badId()));
    }

    /** Applies every commit that a reader could have seen by now, but for what it does to labels. */
    void drainAllCommitted() {
        graph.host().awaitCommitsUnderWay(job.progress());
        drain();
    }

    ChangeQueue.Cut drain() {
        atomically(() -> {
            long deletions = graph.host().deletions().count();
            graph.queue().drainInto(this);
            deletionsDrained = deletions;
        });
        return graph.queue().lastCut();
    }

    boolean hasWork() {
        return graph.queue().pendingSince(state().cut()) > 0
                || !mirror.isSettled()
                || state().deletions() != graph.host().deletions().count();
    }

    /** Runs a step that changes the target, which is lost if that fails. */
    void atomically(Runnable step) {
        boolean wasWhole = whole;
        whole = false;
        try {
            step.run();
        } catch (NoSuchElementException unseen) {
            throw OutOfStep.unseen();
        }
        whole = wasWhole;
    }

    /**
     * Scans the store into a second target, while the first goes on following. Both then stand for the same commits.
     *
     * @param meanwhile is run every few milliseconds, and may absorb
     * @param takeOver if given, it is run last, and the second target alone is followed from then on
     * @return whether the two have counted the same relationships
     * @throws Refused if the second has found no room
     */
    boolean scanBeside(Job tracked, EdgeUpdates target, Runnable meanwhile, @Nullable Runnable takeOver) {
        Job scope = job.scope();
        try {
            Mirror fresh = new Mirror(scope, config, store, numbered(target), () -> {
                drainAllCommitted();
                requireBeside();
            });
            beside = fresh;
            fresh.scan(tracked, () -> {
                meanwhile.run();
                requireBeside();
            });
            do {
                atomically(mirror::settleLabels);
                requireBeside();
                fresh.settleLabels();
                drainAllCommitted();
                requireBeside();
            } while (!mirror.isSettled() || !fresh.isSettled());
            boolean same = fresh.relationshipCounts().relationships() == relationshipCount();
            if (takeOver != null) {
                takeOver.run();
                Job old = mirrorScope;
                mirrorScope = scope;
                mirror = fresh;
                scope = old;
            }
            return same;
        } catch (OverBudgetException noRoom) {
            throw whole ? new Refused(noRoom.getMessage()) : noRoom;
        } catch (NoSuchElementException unseen) {
            throw OutOfStep.unseen();
        } finally {
            beside = null;
            besideRefused = null;
            scope.close();
            store.close();
        }
    }

    /** Stops feeding the second target, so that the first can have its memory. */
    void giveUpBeside(@Nullable String reason) {
        beside = null;
        besideRefused = new Refused(reason);
    }

    /** For a target that has the same graph on other numbers. */
    void renumber(NodeNumbers numbers, EdgeUpdates target) {
        nodes = numbers;
        mirror.retarget(numbered(target));
        heap.lowerTo(HEAP_BYTES_PER_NODE * nodes.count());
    }

    /** Takes in the last commits, and returns a checkpoint's content if the state can then be saved. */
    StoredFile.@Nullable Writing checkpoint(StoredFile.Writing target) {
        if (whole) {
            drain();
        }
        return !whole || !mirror.isSettled()
                ? null
                : out -> {
                    CheckpointFormat.writeHead(
                            store.selection(), graph.corrections().effort(), out);
                    nodes.write(out);
                    mirror.write(out);
                    target.to(out);
                };
    }

    /** {@code target} reads what follows the input's own part. */
    void restore(int version, DataInput in, Storage.Restoring target) throws IOException {
        graph.corrections().resumeAt(CheckpointFormat.readHead(version, config.selection(), store.selection(), in));
        nodes.read(in);
        mirror.read(in);
        target.from(version, in);
        whole = true;
    }

    @Override
    public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
        mirror.committed(id, source, target, oldWeight, newWeight);
        if (beside != null) {
            tellBeside(beside, second -> second.committed(id, source, target, oldWeight, newWeight));
        }
        if (oldWeight != newWeight || newWeight == ABSENT) {
            hearer.accept(id);
        }
        graph.updates().incrementAndGet();
    }

    @Override
    public void labels(long node) {
        mirror.labelsChanged(node);
        if (beside != null) {
            tellBeside(beside, second -> second.labelsChanged(node));
        }
    }

    /** Ends its transaction, which would keep Neo4j from reusing ids. It may be used again. */
    void endTransaction() {
        store.close();
    }

    @Override
    public void close() {
        try (heap) {
            store.close();
        }
    }

    private void tellBeside(Mirror second, Consumer<Mirror> news) {
        try {
            news.accept(second);
        } catch (OverBudgetException noRoom) {
            giveUpBeside(noRoom.getMessage());
        }
    }

    private void requireBeside() {
        if (besideRefused != null) {
            throw besideRefused;
        }
    }

    private Mirror.Target numbered(EdgeUpdates target) {
        return (id, source, end, oldWeight, newWeight) -> {
            try {
                target.change(id, number(source), number(end), oldWeight, newWeight);
            } catch (NoSuchElementException unseen) {
                throw OutOfStep.unseen();
            }
        };
    }

    private int number(long id) {
        int known = nodes.count();
        int number = nodes.number(id);
        if (number == known && (number + 1) % NODES_PER_CLAIM == 0) {
            worker.claimHeap(heap, HEAP_BYTES_PER_NODE * nodes.count());
        }
        return number;
    }
}
