package spectral.operator;

import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.Laplacian;
import spectral.linalg.RowMatrix;
import spectral.resistance.CoarseGraph;

/** A graph in memory. It keeps its work vectors between passes. */
public class StoredOperator implements WithEdgeList {
    // Eight times a coarse graph's edges. It only chooses a preconditioner.
    private static final int MOST_FACTORED_EDGES_PER_NODE = 64;

    private final Graph graph;
    private final @Nullable RowMatrix rows;
    private final Laplacian product;

    public StoredOperator(Graph graph) {
        this(graph, null);
    }

    StoredOperator(Graph graph, @Nullable RowMatrix rows) {
        this.graph = graph;
        this.rows = rows;
        product = new Laplacian(graph, rows);
    }

    @Override
    public Graph edges() {
        return graph;
    }

    @Override
    public int nodeCount() {
        return graph.nodeCount();
    }

    @Override
    public int unitExponent() {
        return graph.unitExponent();
    }

    @Override
    public long edgeCount() {
        return graph.edgeCount();
    }

    @Override
    public double[] degrees() {
        return graph.degrees();
    }

    @Override
    public Components components(Job job) {
        return Components.of(job, graph);
    }

    @Override
    public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        product.multiply(job, grounding, x, y);
    }

    @Override
    public void multiply(Job job, Block x, Form form, Block y) {
        product.multiply(job, x, form, y);
    }

    @Override
    public GraphOperator forAnotherThread() {
        return new StoredOperator(graph, rows);
    }

    @Override
    public GraphOperator forManyPasses(Job job) {
        return rows != null ? this : new StoredOperator(graph, RowMatrix.ifWorthwhile(job, graph));
    }

    @Override
    public long workPerPass() {
        return graph.edgeCount();
    }

    @Override
    public @Nullable Graph approximation(Job job, long seed) {
        return graph.edgeCount() > (long) MOST_FACTORED_EDGES_PER_NODE * graph.nodeCount()
                ? CoarseGraph.of(job, graph, SpanningForest.of(job, graph), seed)
                : graph;
    }

    @Override
    public double quadraticForm(Job job, double[] x) {
        double[] sum = {0};
        graph.forEachEdge(job, (source, target, weight) -> {
            double drop = x[source] - x[target];
            sum[0] += weight * drop * drop;
        });
        return sum[0];
    }
}
