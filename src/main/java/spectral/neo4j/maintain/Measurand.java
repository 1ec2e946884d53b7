package spectral.neo4j.maintain;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.operator.WithEquivalent;
import spectral.sparsify.Verification;

/** The graph and its sparsifier at one moment. It notes what changes afterwards, in a scope of the job that it owns. */
final class Measurand implements Observer, AutoCloseable {
    private final Job scope;
    private final WorkerContext context;
    private final WorkerTasks tasks;
    // One of the two is null: the graph is either read from the store or held.
    private final @Nullable FrozenStore stored;
    private volatile @Nullable SharedValue<Snapshot> held;
    private final FrozenSample sparsifier;
    private final int nodeCount;
    private final long relationships;

    /** The pipeline must be refreshed. */
    Measurand(Job owner, WorkerContext context, Pipeline pipeline) {
        this.context = context;
        scope = owner.scope();
        tasks = new WorkerTasks(context.watch().worker());
        FollowedGraph input = pipeline.input();
        nodeCount = input.nodeCount();
        relationships = input.relationshipCount();
        try {
            stored = !(input instanceof FollowedStore store)
                    ? null
                    : new FrozenStore(
                            scope.arena(),
                            context.environment(),
                            context.config().graph(),
                            tasks,
                            (source, target) -> store.pairOf(source, target, nodeCount));

            sparsifier = new FrozenSample(scope.arena(), pipeline.live(), tasks);
        } catch (RuntimeException noRoom) {
            scope.close();
            throw noRoom;
        }
        held = input instanceof FollowedSnapshots snapshots ? snapshots.snapshot() : null;
    }

    WorkerTasks tasks() {
        return tasks;
    }

    @Override
    public void relationshipChanged(long id, int source, int target, double oldWeight) {
        FrozenStore graph = stored;
        if (graph != null) {
            tasks.runForSender(() -> graph.note(id, source, target, oldWeight));
        }
    }

    @Override
    public void keptPairChanged(long pair, double oldWeight) {
        tasks.runForSender(() -> sparsifier.note(pair, oldWeight));
    }

    /** Holds the graph if that leaves half of the free budget to everyone else, and otherwise reads it for each step. */
    double measure(Job job, long seed) {
        MemoryBudget budget = context.environment().plugin().budget();
        boolean signed = context.config().graph().signed();
        int copies = signed ? 2 : 1;
        UnaryOperator<Graph.Edges> unfolding = edges -> signed ? SignedGraph.unfolding(edges) : edges;
        EdgeStream stream = (own, edges) -> Objects.requireNonNull(stored).forEachEdge(own, unfolding.apply(edges));
        try (Job scratch = job.scope()) {
            WithEquivalent copy = copyOfHeld(scratch);
            Graph candidate = hold(
                    scratch, (own, edges) -> sparsifier.copyTo(own, unfolding.apply(edges)), copies * nodeCount, 0);
            if (copy != null) {
                return Verification.measureRoughly(scratch, copy, candidate, seed)
                        .epsilon();
            }
            if (copies * relationships * GraphBuilder.PEAK_BYTES_PER_EDGE
                    <= (budget.limitBytes() - budget.heldBytes()) / 2) {
                try (Job holding = scratch.scope()) {
                    return Verification.measureRoughly(
                                    holding,
                                    hold(holding, stream, copies * nodeCount, copies * relationships),
                                    candidate,
                                    seed)
                            .epsilon();
                } catch (OverBudgetException noRoom) {
                    // Someone else was quicker, and a stream needs less.
                }
            }
            return Verification.measureRoughly(scratch, stream, candidate, seed).epsilon();
        }
    }

    @Override
    public void close() {
        release();
        scope.close();
    }

    /** First of all, so that the graph's old pages are kept no longer than need be. */
    private @Nullable WithEquivalent copyOfHeld(Job job) {
        SharedValue<Snapshot> snapshot = held;
        try {
            return snapshot == null ? null : snapshot.value().copy(job, nodeCount);
        } finally {
            release();
        }
    }

    private void release() {
        SharedValue<Snapshot> snapshot = held;
        held = null;
        if (snapshot != null) {
            snapshot.close();
        }
    }

    private static Graph hold(Job job, EdgeStream stream, int nodes, long expectedEdges) {
        EdgeList edges = new EdgeList(job.arena(), expectedEdges);
        stream.forEachEdge(job, edges::add);
        return GraphBuilder.fromTrueWeights(job, nodes, List.of(edges), Aggregation.SUM);
    }
}
