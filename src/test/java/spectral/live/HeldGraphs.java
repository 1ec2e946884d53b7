package spectral.live;

import spectral.graph.Aggregation;
import spectral.graph.Job;
import spectral.testing.TestGraph;

/** Held graphs for the tests of other packages. */
public final class HeldGraphs {
    private HeldGraphs() {}

    /** Each edge first comes with a huge twin, which leaves again. */
    public static HeldGraph of(Job job, TestGraph graph) {
        HeldGraph held = new HeldGraph(job.arena(), new HeldGraph.Kind(Aggregation.SUM, null, false));
        graph.edges().forEach(edge -> held.change(held.kind().pairOf(edge.source(), edge.target()), 0, 1e12));
        graph.edges().forEach(edge -> held.change(held.kind().pairOf(edge.source(), edge.target()), 0, edge.weight()));
        graph.edges().forEach(edge -> held.change(held.kind().pairOf(edge.source(), edge.target()), 1e12, 0));
        graph.edges()
                .forEach(edge ->
                        held.change(held.kind().pairOf(edge.source(), edge.target()), edge.weight(), edge.weight()));
        return held;
    }
}
