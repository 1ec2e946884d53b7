package spectral.testing;

import java.util.ArrayList;
import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/** A plain list of edges on the heap, in which tests state their inputs and read their results. */
public record TestGraph(int nodeCount, List<Edge> edges) {
    public record Edge(int source, int target, double weight) {}

    public TestGraph(int nodeCount) {
        this(nodeCount, new ArrayList<>());
    }

    public static TestGraph of(Job job, Graph graph) {
        TestGraph copy = new TestGraph(graph.nodeCount());
        graph.forEachEdge(job, (source, target, weight) -> copy.add(source, target, graph.trueWeight(weight)));
        return copy;
    }

    public static TestGraph of(spectral.demo.EdgeList list) {
        TestGraph graph = new TestGraph(list.nodeCount());
        for (int edge = 0; edge < list.edgeCount(); edge++) {
            graph.add(list.sources()[edge], list.targets()[edge], list.weights()[edge]);
        }
        return graph;
    }

    /** Leaves out self-loops and zero weights, as the procedures do. */
    public TestGraph add(int source, int target, double weight) {
        if (source != target && weight != 0) {
            edges.add(new Edge(source, target, weight));
        }
        return this;
    }

    public int size() {
        return edges.size();
    }

    public TestGraph times(double factor) {
        TestGraph scaled = new TestGraph(nodeCount);
        edges.forEach(edge -> scaled.add(edge.source(), edge.target(), edge.weight() * factor));
        return scaled;
    }

    /** This graph and another, side by side with no edge between them. */
    public TestGraph beside(TestGraph other) {
        TestGraph both = new TestGraph(nodeCount + other.nodeCount, new ArrayList<>(edges));
        other.edges.forEach(edge -> both.add(edge.source() + nodeCount, edge.target() + nodeCount, edge.weight()));
        return both;
    }

    public Graph build(Job job) {
        return build(job, Aggregation.SUM);
    }

    public Graph build(Job job, Aggregation aggregation) {
        EdgeList list = new EdgeList(job.arena(), size());
        edges.forEach(edge -> list.add(edge.source(), edge.target(), edge.weight()));
        return GraphBuilder.fromTrueWeights(job, nodeCount, List.of(list), aggregation);
    }

    @Override
    public String toString() {
        return nodeCount + " nodes, " + size() + " edges";
    }
}
