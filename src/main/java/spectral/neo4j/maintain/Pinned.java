package spectral.neo4j.maintain;

import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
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
    double measure(Job job, MemoryBudget budget, long seed) {
        try (Job scratch = job.scope()) {
            Graph candidate = sparsifier.copy(scratch, nodeCount);
            if (relationships * GraphBuilder.PEAK_BYTES_PER_EDGE <= (budget.limitBytes() - budget.heldBytes()) / 2) {
                try (Job holding = scratch.scope()) {
                    EdgeList edges = new EdgeList(holding.arena(), relationships);
                    graph.forEachEdge(holding, edges::add);
                    Graph held = GraphBuilder.fromTrueWeights(holding, nodeCount, List.of(edges), Aggregation.SUM);
                    return Verification.measureRoughly(holding, held, candidate, seed)
                            .epsilon();
                } catch (OverBudgetException noRoom) {
                    // Someone else was quicker, and a stream needs less.
                }
            }
            return Verification.measureRoughly(scratch, graph, candidate, seed).epsilon();
        }
    }
}
