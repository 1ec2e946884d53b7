package spectral.bench;

import java.util.stream.IntStream;
import org.jgrapht.alg.spanning.GreedyMultiplicativeSpanner;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import spectral.graph.Aggregation;
import spectral.graph.Graph;
import spectral.spanning.GreedySpanner;

/** The spanner of air-routes, beside JGraphT's greedy one. */
final class Spanners {
    private Spanners() {}

    static Report measure(BenchOptions options) {
        Report report = new Report("Spanners of air-routes", "Stretch | Edges | JGraphT's | Time | JGraphT's | Ratio");
        try (Workbench bench = new Workbench(options)) {
            Graph graph = bench.build(Workbench.list(options.data(), "air-routes"), Aggregation.MIN);
            SimpleWeightedGraph<Integer, DefaultWeightedEdge> theirs =
                    new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
            IntStream.range(0, graph.nodeCount()).forEach(theirs::addVertex);
            graph.forEachEdge(
                    bench.job(),
                    (source, target, length) -> theirs.setEdgeWeight(theirs.addEdge(source, target), length));
            for (int k : new int[] {2, 3, 4}) {
                long[] sizes = new long[2];
                double own = bench.millis(
                        options.runs(),
                        job -> sizes[0] =
                                GreedySpanner.of(job, graph, 2 * k - 1).edgeCount());
                double peer = bench.millis(
                        options.runs(),
                        job -> sizes[1] = new GreedyMultiplicativeSpanner<>(theirs, k)
                                .getSpanner()
                                .size());
                report.row(
                        Integer.toString(2 * k - 1),
                        "%,d | %,d | %,.0f ms | %,.0f ms | %.3f",
                        sizes[0],
                        sizes[1],
                        own,
                        peer,
                        own / peer);
            }
        }
        return report;
    }
}
