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
import spectral.memory.OverBudgetException;
import spectral.memory.SharedValue;
import spectral.operator.WithEquivalent;
import spectral.sparsify.Verification;

/** The graph and its sparsifier at one moment, in a scope of the job that it owns. */
final class Measurand implements AutoCloseable {
    private final Job scope;
    private final WorkerTasks tasks;
    private final FollowedGraph input;
    private final boolean signed;
    private final int nodeCount;
    private final long relationships;
    // A signed graph's edges are folded.
    private final EdgeList sample;
    // One of the two is null: the graph is either read from the store or held.
    private final @Nullable FrozenStore stored;
    private final @Nullable SharedValue<Snapshot> held;

    /** The loop must be refreshed. It takes over {@code held}, the snapshot of a held graph. */
    Measurand(
            Job owner,
            MaintainedGraph graph,
            SparsifierLoop loop,
            @Nullable SharedValue<Snapshot> held,
            Runnable wakeWorker) {
        this.held = held;
        scope = owner.scope();
        tasks = new WorkerTasks(wakeWorker);
        input = loop.input();
        signed = graph.input().signed();
        nodeCount = held == null ? input.nodes().count() : held.value().nodeCount();
        relationships = input.state().relationships();
        try {
            sample = new EdgeList(scope.arena(), loop.sample().edgeCount());
            loop.sample().forEachEdge(0, loop.sample().numberLimit(), sample::add);
            stored = input instanceof FollowedStore store
                    ? new FrozenStore(
                            scope.arena(),
                            graph.host().open(graph.input()),
                            tasks,
                            (source, target) -> store.pairOf(source, target, nodeCount))
                    : null;
        } catch (RuntimeException noRoom) {
            try (held) {
                scope.close();
            }
            throw noRoom;
        }
        if (input instanceof FollowedStore store) {
            store.keepFrozen(stored);
        }
    }

    /** Does the step that the measurement is waiting for, once every commit that it could have seen is taken in. */
    void serve() {
        if (input instanceof FollowedStore store) {
            tasks.serve(store::catchUp);
        }
    }

    long workerNanos() {
        return tasks.processorNanos();
    }

    /** Holds the graph if that leaves half of the free budget to everyone else, and otherwise reads it for each step. */
    double measure(Job job, long seed) {
        int copies = signed ? 2 : 1;
        UnaryOperator<Graph.Edges> unfolding = edges -> signed ? SignedGraph.unfolding(edges) : edges;
        EdgeStream stream = (own, edges) -> Objects.requireNonNull(stored).forEachEdge(own, unfolding.apply(edges));
        try (Job scratch = job.scope()) {
            WithEquivalent copy;
            // First of all, so that the graph's old pages are kept no longer than need be.
            try (held) {
                copy = held == null ? null : held.value().copy(scratch, nodeCount);
            }
            Graph candidate = hold(
                    scratch,
                    (own, edges) -> takeSample(unfolding.apply(edges)),
                    copies * nodeCount,
                    copies * sample.size());
            if (copy != null) {
                return Verification.measureRoughly(scratch, copy, candidate, seed)
                        .epsilon();
            }
            if (copies * relationships * GraphBuilder.PEAK_BYTES_PER_EDGE
                    <= job.arena().freeBytes() / 2) {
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
        try (held;
                scope) {
            if (input instanceof FollowedStore store) {
                store.keepFrozen(null);
            }
        }
    }

    private void takeSample(Graph.Edges edges) {
        try (sample) {
            for (long edge = 0; edge < sample.size(); edge++) {
                edges.visit(sample.source(edge), sample.target(edge), sample.weight(edge));
            }
        }
    }

    private static Graph hold(Job job, EdgeStream stream, int nodes, long expectedEdges) {
        EdgeList edges = new EdgeList(job.arena(), expectedEdges);
        stream.forEachEdge(job, edges::add);
        return GraphBuilder.fromTrueWeights(job, nodes, List.of(edges), Aggregation.SUM);
    }
}
