package spectral.operator;

import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.linalg.RowMatrix;

/** A signed graph, as its double cover. */
public final class SignedOperator extends StoredOperator {
    private final SignedGraph graph;

    public SignedOperator(SignedGraph graph) {
        this(graph, null);
    }

    private SignedOperator(SignedGraph graph, @Nullable RowMatrix rows) {
        super(graph.cover(), rows);
        this.graph = graph;
    }

    public SignedGraph signed() {
        return graph;
    }

    @Override
    public GraphOperator forAnotherThread() {
        return new SignedOperator(graph);
    }

    @Override
    public GraphOperator forManyPasses(Job job) {
        return new SignedOperator(graph, RowMatrix.ifWorthwhile(job, graph.cover()));
    }

    @Override
    public int copies() {
        return 2;
    }

    @Override
    public double[] spread(double[] demands) {
        return SignedGraph.unfold(demands);
    }

    @Override
    public double[] gather(double[] potentials) {
        return SignedGraph.fold(potentials);
    }

    @Override
    public Graph forOutput(Job job, Graph subgraph) {
        return new SignedGraph(subgraph).withSigns(job);
    }

    @Override
    public Shape shape(Job job) {
        try (Graph forest = graph.forest(job)) {
            return Shape.of(forest.degrees(), Components.of(job, forest), graph.edgeCount());
        }
    }
}
