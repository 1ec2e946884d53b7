package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class TourTest {
    private static final int NODES = 240;
    private static final int COMMUNITIES = 4;

    @Test
    void aTourVisitsEachClearCommunityInOneStretch() {
        Tour tour = tourOf(planted(12));
        int[] order = new int[NODES];
        IntStream.range(0, NODES).forEach(node -> order[tour.positions()[node]] = node);
        assertThat(IntStream.range(1, NODES)
                        .filter(at -> order[at] % COMMUNITIES != order[at - 1] % COMMUNITIES)
                        .count())
                .isLessThan(2 * COMMUNITIES);
        // The communities' eigenvalue is (12 − 1)/(12 + 3).
        assertThat(tour.clarity()).isCloseTo(11.0 / 15, within(0.03));
        assertThat(tourOf(planted(1)).clarity()).isLessThan(0.1);
    }

    @Test
    void aPoolGivesEachNodeItsShareOfAClearCommunity() {
        TestGraph planted = planted(12);
        int draws = 200;
        double[] variance = {0};
        Jobs.call(1, job -> {
            Graph graph = planted.build(job);
            SamplingScores scores = SamplingScores.of(job, graph, SpanningForest.of(job, graph), 1);
            EdgePool pool = new EdgePool(job, PriorSample.whole(graph), scores, 24, 1);
            double[] inside = new double[NODES];
            double[] squares = new double[NODES];
            for (int seed = 0; seed < draws; seed++) {
                int[] counts = new int[NODES];
                pool.draw(job, KeepRule.at(8), seed, (source, target, own, probability) -> {
                    counts[source] += source % COMMUNITIES == target % COMMUNITIES ? 1 : 0;
                    counts[target] += source % COMMUNITIES == target % COMMUNITIES ? 1 : 0;
                });
                for (int node = 0; node < NODES; node++) {
                    inside[node] += counts[node] / (double) draws;
                    squares[node] += counts[node] * counts[node] / (double) draws;
                }
            }
            variance[0] = IntStream.range(0, NODES)
                    .mapToDouble(node -> squares[node] - inside[node] * inside[node])
                    .average()
                    .orElseThrow();
            // The order has moved no edge away from its own weight and score.
            pool.draw(
                    job,
                    KeepRule.at(24),
                    0,
                    (source, target, own, probability) ->
                            assertThat(own).isCloseTo(graph.weightBetween(source, target), within(1e-12)));
            return null;
        });
        // Random pairs leave about 1.9.
        assertThat(variance[0]).isLessThan(1);
    }

    private static TestGraph planted(double inside) {
        Random random = new Random(1);
        TestGraph graph = new TestGraph(NODES);
        Graphs.complete(NODES)
                .edges()
                .forEach(e -> graph.add(
                        e.source(),
                        e.target(),
                        (e.source() % COMMUNITIES == e.target() % COMMUNITIES ? inside : 1)
                                * (0.5 + random.nextDouble())));
        return graph;
    }

    private static Tour tourOf(TestGraph graph) {
        return Jobs.call(job -> {
            EdgeList edges = new EdgeList(job.arena());
            graph.edges().forEach(edge -> edges.add(edge.source(), edge.target(), edge.weight()));
            return Tour.of(job, NODES, edges, 1);
        });
    }
}
