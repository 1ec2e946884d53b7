package spectral.certificate;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.BlockProduct;
import spectral.linalg.Grounding;
import spectral.resistance.CoarseGraph;

/** A graph in memory. It keeps its work vectors between passes, so it serves one certificate at a time. */
final class HeldEnergy implements Energy {
    // Eight times a coarse graph's edges. It only chooses a preconditioner.
    private static final int MOST_FACTORED_EDGES_PER_NODE = 64;

    private final Graph graph;
    private final BlockProduct product;

    HeldEnergy(Graph graph) {
        this.graph = graph;
        product = new BlockProduct(graph);
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        product.multiply(job, grounding, x, y);
    }

    @Override
    public long workPerPass() {
        return graph.edgeCount();
    }

    @Override
    public Graph standIn(Job job, long seed) {
        return graph.edgeCount() > (long) MOST_FACTORED_EDGES_PER_NODE * graph.nodeCount()
                ? CoarseGraph.of(job, graph, SpanningForest.of(job, graph), seed)
                : graph;
    }
}
