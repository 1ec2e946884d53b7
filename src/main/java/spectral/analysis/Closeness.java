package spectral.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.linalg.Kernels;

/**
 * Current-flow closeness, (k − 1)/Σᵥ R(u,v) over the k nodes of u's component, and the Kirchhoff index, the sum of R over all
 * pairs within components. Both follow from each node's resistance cᵤ to its component's centroid: Σᵥ R(u,v) = k·cᵤ + Σᵥ cᵥ.
 * Small components are solved exactly, and the others by {@link CentroidResistances#estimate}.
 */
public record Closeness(double[] scores, double kirchhoffIndex) {
    /** Beyond what any solve takes. */
    public static final long HEAP_BYTES_PER_NODE = CentroidResistances.HEAP_BYTES_PER_NODE;

    /** A block under conjugate gradients, as columns too, and a product's sums. */
    public static final long HEAP_BYTES_PER_NODE_AND_THREAD = 7L * Kernels.WIDTH * Double.BYTES;

    private static final int MOST_NODES_IF_SMALL = 500;

    /** Only the first {@code counted} nodes count; the others, such as the centres of stars, only conduct. */
    public static Closeness of(Job job, Graph graph, int counted, double epsilon, long seed) {
        Components components = Components.of(job, graph);
        int[] sizes = new int[graph.nodeCount()];
        for (int node = 0; node < counted; node++) {
            sizes[components.find(node)]++;
        }
        double[] toCentroid = new double[counted];
        for (boolean small : new boolean[] {true, false}) {
            int[] nodes = IntStream.range(0, graph.nodeCount())
                    .filter(node ->
                            graph.degree(node) > 0 && small == (sizes[components.find(node)] <= MOST_NODES_IF_SMALL))
                    .toArray();
            int own = (int) Arrays.stream(nodes).filter(node -> node < counted).count();
            if (own > 0) {
                try (Job scratch = job.scope()) {
                    CentroidResistances solver =
                            new CentroidResistances(scratch, restricted(scratch, graph, nodes), own, seed);
                    double[] found = small ? solver.exact() : solver.estimate(epsilon);
                    for (int i = 0; i < own; i++) {
                        toCentroid[nodes[i]] = found[i];
                    }
                }
            }
        }

        double[] traces = new double[graph.nodeCount()];
        for (int node = 0; node < counted; node++) {
            traces[components.find(node)] += toCentroid[node];
        }
        double[] scores = new double[counted];
        double index = 0;
        for (int node = 0; node < counted; node++) {
            int size = sizes[components.find(node)];
            double farness = size * toCentroid[node] + traces[components.find(node)];
            scores[node] = size == 1 ? 0 : graph.trueWeight((size - 1) / farness);
            index += farness / 2;
        }
        return new Closeness(scores, Math.scalb(index, -graph.unitExponent()));
    }

    /** The nodes make up whole components. */
    private static Graph restricted(Job job, Graph graph, int[] nodes) {
        if (nodes.length == graph.nodeCount()) {
            return graph;
        }
        int[] numbers = new int[graph.nodeCount()];
        for (int i = 0; i < nodes.length; i++) {
            numbers[nodes[i]] = i;
        }
        EdgeList edges = new EdgeList(job.arena());
        for (int node : nodes) {
            job.tick(node);
            graph.forEachEdge(
                    node, node + 1, (source, target, weight) -> edges.add(numbers[source], numbers[target], weight));
        }
        return GraphBuilder.inUnit(job, nodes.length, graph.unitExponent(), List.of(edges));
    }
}
