package spectral.neo4j.maintain;

import java.util.List;
import java.util.function.UnaryOperator;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.memory.MemoryBudget;
import spectral.memory.OverBudgetException;
import spectral.sparsify.Verification;

/** The graph and its sparsifier at one moment. The scope holds the notes on what has changed since. */
record Pinned(
        Job scope,
        PinnedGraph graph,
        PinnedSparsifier sparsifier,
        int nodeCount,
        long relationships,
        Status.Moment moment) {

    /** Holds the graph if that leaves half of the free budget to everyone else, and otherwise reads it for each step. */
    double measure(Job job, MemoryBudget budget, boolean signed, long seed) {
        int copies = signed ? 2 : 1;
        UnaryOperator<Graph.Edges> unfolding = edges -> signed ? SignedGraph.unfolding(edges) : edges;
        EdgeStream stream = (own, edges) -> graph.forEachEdge(own, unfolding.apply(edges));
        try (Job scratch = job.scope()) {
            Graph candidate = hold(
                    scratch, (own, edges) -> sparsifier.copyTo(own, unfolding.apply(edges)), copies * nodeCount, 0);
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

    private static Graph hold(Job job, EdgeStream stream, int nodes, long expectedEdges) {
        EdgeList edges = new EdgeList(job.arena(), expectedEdges);
        stream.forEachEdge(job, edges::add);
        return GraphBuilder.fromTrueWeights(job, nodes, List.of(edges), Aggregation.SUM);
    }
}
