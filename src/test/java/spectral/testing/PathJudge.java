package spectral.testing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import spectral.testing.TestGraph.Edge;

/** Shortest paths by a plain Dijkstra, with weights as lengths. */
public final class PathJudge {
    private PathJudge() {}

    /** The most by which an edge's path in the spanner exceeds its length, as a factor. */
    public static double worstStretch(TestGraph graph, TestGraph spanner) {
        Map<Integer, List<Edge>> neighbours = spanner.edges().stream()
                .flatMap(edge -> Stream.of(edge, new Edge(edge.target(), edge.source(), edge.weight())))
                .collect(Collectors.groupingBy(Edge::source));
        double worst = 0;
        for (var row : graph.edges().stream()
                .collect(Collectors.groupingBy(Edge::source))
                .entrySet()) {
            double[] distances = distances(graph.nodeCount(), neighbours, row.getKey());
            for (Edge edge : row.getValue()) {
                worst = Math.max(worst, distances[edge.target()] / edge.weight());
            }
        }
        return worst;
    }

    private static double[] distances(int nodes, Map<Integer, List<Edge>> neighbours, int source) {
        double[] distances = new double[nodes];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        PriorityQueue<Edge> paths = new PriorityQueue<>(Comparator.comparingDouble(Edge::weight));
        for (Edge path = new Edge(source, source, 0); path != null; path = paths.poll()) {
            if (path.weight() < distances[path.target()]) {
                distances[path.target()] = path.weight();
                for (Edge edge : neighbours.getOrDefault(path.target(), List.of())) {
                    if (Double.isInfinite(distances[edge.target()])) {
                        paths.add(new Edge(source, edge.target(), path.weight() + edge.weight()));
                    }
                }
            }
        }
        return distances;
    }
}
