package spectral.spanning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Aggregation;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.NamedGraphs;
import spectral.testing.PathJudge;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class GreedySpannerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5, 99})
    void itIsThePlainGreedySpannerOnAnyThreads(int stretch) {
        for (TestGraph graph : List.of(
                Graphs.random(45, 0.8, 3, stretch),
                Graphs.random(50, 0.4, 0, stretch).beside(Graphs.grid(5, 5)),
                Graphs.gaussian(40, 3, 0.1, 1e-200, 1),
                new TestGraph(0))) {
            List<Edge> expected = plainGreedy(graph, stretch).edges();
            assertThat(span(graph, stretch, 1).edges()).containsExactlyInAnyOrderElementsOf(expected);
            assertThat(span(graph, stretch, 3).edges()).containsExactlyInAnyOrderElementsOf(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 7})
    @Tag("long")
    void everyAirRouteIsWithinTheStretch(int stretch) {
        TestGraph routes = PublicGraphs.load("air-routes");
        TestGraph spanner = span(routes, stretch, 2);
        assertThat(PathJudge.worstStretch(routes, spanner)).isBetween(stretch - 0.5, (double) stretch);
        assertThat(spanner.size()).isLessThan(2 * routes.nodeCount());
    }

    @Test
    void aDetourThatTiesCountsAtAnyScale() {
        for (double factor : new double[] {1, 0.1, 1e-30, 1e30}) {
            assertThat(span(NamedGraphs.cycle(4).times(factor), 3, 1).size()).isEqualTo(3);
            assertThat(span(NamedGraphs.path(8).add(0, 7, 7).times(factor), 1, 1)
                            .size())
                    .isEqualTo(7);
        }
    }

    private static TestGraph plainGreedy(TestGraph graph, int stretch) {
        TestGraph spanner = new TestGraph(graph.nodeCount());
        graph.edges().stream()
                .sorted(Comparator.comparingDouble(Edge::weight)
                        .thenComparing(Edge::source)
                        .thenComparing(Edge::target))
                .forEach(edge -> {
                    if (PathJudge.worstStretch(new TestGraph(graph.nodeCount(), List.of(edge)), spanner) > stretch) {
                        spanner.edges().add(edge);
                    }
                });
        return spanner;
    }

    private static TestGraph span(TestGraph graph, int stretch, int threads) {
        return Jobs.call(
                threads,
                job -> TestGraph.of(job, GreedySpanner.of(job, graph.build(job, Aggregation.MIN), stretch, 0)));
    }
}
