package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Named.named;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class ResistanceSparsifierTest {
    static Stream<Named<TestGraph>> denseGraphs() {
        return Stream.of(
                named("complete", Graphs.complete(300)),
                named("complete bipartite", Graphs.completeBipartite(120, 200)),
                named("lopsided bipartite", Graphs.completeBipartite(25, 400)),
                named(
                        "disconnected",
                        Graphs.complete(100)
                                .beside(Graphs.star(5))
                                .beside(Graphs.complete(80).times(1e-20))),
                named("thin cuts", Graphs.cliqueChain(70, 1, 1, 1, 2, 5, 30, 400)),
                named("bridge of 1e-16", Graphs.cliqueChain(100, 1e-16, 1, 1)),
                named("wide cuts of 1e-7", Graphs.cliqueChain(120, 1e-7, 1, 9000, 9000)),
                named("wide cuts of 1e-200", Graphs.cliqueChain(120, 1e-200, 1, 9000, 1)),
                named("all near 1e-30", Graphs.random(200, 1, 1, 1).times(1e-30)),
                named("all near 1e300", Graphs.random(200, 1, 1, 1).times(1e300)),
                named("Gaussian to 1e-300", Graphs.gaussian(300, 300, 0, 1e-300, 1)),
                named("Gaussian clusters to 1e-300", Graphs.gaussian(400, 10, 0.01, 1e-300, 1)),
                named("weights over 300 orders", Graphs.random(200, 1, 300, 1)));
    }

    static Stream<Named<TestGraph>> sparseGraphs() {
        return Stream.of(
                named("no edges", new TestGraph(0)),
                named("one edge", new TestGraph(2).add(0, 1, 0.1)),
                named("triangle", Graphs.complete(3)),
                named("star", Graphs.star(500)),
                named("grid", Graphs.grid(30, 30)));
    }

    @ParameterizedTest
    @MethodSource("denseGraphs")
    void theReportedEpsilonIsTrueAndTightWithFewEdges(TestGraph graph) {
        DenseJudge judge = new DenseJudge(graph);
        for (double epsilon : new double[] {0.5, 0.3}) {
            Sparsified result = Sparsified.of(graph, epsilon, 7);
            assertTrueAndTight(result.measurement(), judge.measure(result.kept()));
            assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(epsilon);
            assertThat(result.edgesPerNode()).isLessThanOrEqualTo(2.5 / (epsilon * epsilon));
            assertThat(result.kept().size()).isLessThan((int) (0.7 * graph.size()));
            assertThat(pairs(graph).containsAll(pairs(result.kept()))).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("sparseGraphs")
    void aGraphTooSparseToThinComesBackWhole(TestGraph graph) {
        Sparsified result = Sparsified.of(graph, 0.5, 1);
        assertThat(result.kept().edges()).containsExactlyInAnyOrderElementsOf(graph.edges());
        assertThat(result.measurement().epsilon()).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e-4, 0.05, 0.9, 0.999999})
    void anyEpsilonIsMet(double epsilon) {
        TestGraph graph = Graphs.random(150, 1, 2, 1);
        Sparsified result = Sparsified.of(graph, epsilon, 1);
        assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(epsilon);
        assertTrueAndTight(result.measurement(), DenseJudge.measure(graph, result.kept()));
    }

    @Test
    void moreEdgesGiveABetterEpsilonDownFromAForest() {
        TestGraph graph = Graphs.cliqueChain(100, 1, 1, 3).beside(Graphs.random(60, 1, 2, 1));
        DenseJudge judge = new DenseJudge(graph);
        double before = 1;
        for (int limit : new int[] {258, 400, 1000, 3000, 9000, graph.size() - 1}) {
            Sparsified result = Sparsified.of(graph, new SparsifyOptions(new Goal.MaxEdges(limit), true, 1), 2);
            Measurement exact = judge.measure(result.kept());
            assertThat(result.kept().size()).isBetween((int) (0.9 * limit), limit);
            assertTrueAndTight(result.measurement(), exact);
            assertThat(exact.epsilon()).isLessThan(before);
            before = exact.epsilon();
        }
        assertThatThrownBy(() -> Sparsified.of(graph, new SparsifyOptions(new Goal.MaxEdges(257), true, 1), 2))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("257", "258");
    }

    @Test
    void withoutACertificateNothingIsReported() {
        TestGraph graph = Graphs.cliqueChain(150, 1, 1, 20);
        Sparsified result = Sparsified.of(graph, new SparsifyOptions(new Goal.Epsilon(0.5), false, 1), 2);
        assertThat(result.measurement()).isNull();
        assertThat(result.edgesPerNode()).isLessThan(13);
        assertThat(DenseJudge.measure(graph, result.kept()).epsilon()).isLessThan(0.5);
    }

    @Test
    void oneSeedGivesOneResultOnAnyNumberOfThreads() {
        TestGraph graph = Graphs.random(900, 1, 2, 1);
        SparsifyOptions options = new SparsifyOptions(new Goal.Epsilon(0.5), true, 3);
        Sparsified single = Sparsified.of(graph, options, 1);
        assertThat(Sparsified.of(graph, options, 5)).isEqualTo(single);
        assertThat(Sparsified.of(graph, 0.5, 4).kept()).isNotEqualTo(single.kept());
    }

    @ParameterizedTest
    @MethodSource("denseGraphs")
    @Tag("long")
    void scalingTheWeightsChangesOnlyTheScale(TestGraph graph) {
        double factor = graph.edges().get(0).weight() > 1e100 ? 1e-30 : 1e30;
        List<TestGraph.Edge> plain = Sparsified.of(graph, 0.5, 1).kept().edges();
        List<TestGraph.Edge> scaled =
                Sparsified.of(graph.times(factor), 0.5, 1).kept().edges();
        assertThat(pairs(new TestGraph(0, scaled))).isEqualTo(pairs(new TestGraph(0, plain)));
        for (int i = 0; i < plain.size(); i++) {
            assertThat(scaled.get(i).weight()).isCloseTo(plain.get(i).weight() * factor, withinPercentage(1e-4));
        }
    }

    @Test
    void onlyTheResultStaysInTheArenaAndThePeakIsAsEstimated() {
        for (TestGraph input : List.of(Graphs.complete(1000), Graphs.random(3000, 0.02, 1, 1), Graphs.grid(99, 99))) {
            Jobs.call(job -> {
                Graph graph = input.build(job);
                Goal goal = new Goal.Epsilon(0.5);
                Graph kept = ResistanceSparsifier.sparsify(job, graph, new SparsifyOptions(goal, true, 1))
                        .graph();
                MemoryEstimate estimate = MemoryEstimate.of(input.nodeCount(), input.size(), goal, 2);
                assertThat(job.arena().peakBytes()).isBetween(estimate.offHeapLow(), estimate.offHeapHigh());
                long edges = graph.edgeCount() + (kept == graph ? 0 : kept.edgeCount());
                return assertThat(job.arena().heldBytes()).isEqualTo(Graph.BYTES_PER_EDGE * edges);
            });
        }
    }

    static void assertTrueAndTight(Measurement reported, Measurement exact) {
        assertThat(reported.lambdaMin()).isLessThanOrEqualTo(exact.lambdaMin() + 1e-9);
        assertThat(reported.lambdaMax()).isGreaterThanOrEqualTo(exact.lambdaMax() - 1e-9);
        assertThat(reported.epsilon()).isCloseTo(exact.epsilon(), within(0.02));
    }

    static Set<List<Integer>> pairs(TestGraph graph) {
        Set<List<Integer>> pairs = new HashSet<>();
        graph.edges().forEach(edge -> pairs.add(List.of(edge.source(), edge.target())));
        return pairs;
    }
}
