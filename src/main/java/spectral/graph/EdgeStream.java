package spectral.graph;

/**
 * A graph that is read and never held. Each pass gives the same edges in the same order, or fails. Weights are true,
 * positive and finite, and there are no self-loops. Edges with the same ends add up.
 */
public interface EdgeStream {
    void forEachEdge(Job job, Graph.Edges edges);

    static EdgeStream of(Graph graph) {
        return (job, edges) -> graph.forEachEdge(
                job, (source, target, weight) -> edges.visit(source, target, graph.expressibleWeight(weight)));
    }
}
