package spectral.sketch.heavy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.InputException;
import spectral.sparsify.Goal;
import spectral.sparsify.Measurement;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.Jobs;
import spectral.testing.NamedGraphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class HeavyHittersSparsifierTest {
    private static final Goal HALF = new Goal.Epsilon(0.5);

    private record Result(TestGraph kept, Measurement measurement, long peakBytes) {}

    @Test
    void thinsAChainOfCliques() {
        assertMeetsTarget(Graphs.cliqueChain(80, 1, 1, 1, 3, 20, 400), 1);
    }

    @Test
    void thinsADenseGraphWithWeightsFromOneToEight() {
        assertMeetsTarget(wholeWeights(200, 8), 1);
    }

    @Test
    void thinsTheCoreOfEgoFacebook() {
        assertMeetsTarget(facebookCore(300), 1);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void thinsGraphsOfAThousandNodes(long seed) {
        assertMeetsTarget(Graphs.cliqueChain(125, 1, seed, 1, 2, 5, 20, 100, 500, 2000), seed);
        assertMeetsTarget(facebookCore(1000), seed);
        assertMeetsTarget(wholeWeights(1000, 8), seed);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.25, 0.5, 0.9})
    void holdsEpsilonOnSeveralComponentsAtTheWidestSpread(double epsilon) {
        TestGraph graph = Graphs.complete(70)
                .times(HeavyDecoder.WIDEST_SPREAD)
                .beside(new TestGraph(1))
                .beside(wholeWeights(80, 16))
                .beside(NamedGraphs.path(20))
                .beside(new TestGraph(2))
                .add(0, 71, 1);
        Result result = sparsify(graph, new Goal.Epsilon(epsilon), 1, 2);

        assertTrueSparsifier(graph, result);
        assertThat(result.measurement.epsilon()).isPositive().isLessThanOrEqualTo(epsilon);
    }

    @ParameterizedTest
    @ValueSource(ints = {99, 150, 1000, 4900})
    void staysWithinANumberOfEdges(int limit) {
        TestGraph graph = wholeWeights(100, 8);
        Result result = sparsify(graph, new Goal.MaxEdges(limit), 1, 2);

        assertTrueSparsifier(graph, result);
        assertThat(result.kept.size()).isBetween(limit * 9 / 10, limit);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e30})
    void neitherScaleNorThreadsChangeTheResult(double factor) {
        TestGraph graph = wholeWeights(80, 16);
        TestGraph expected = sparsify(graph, HALF, 1, 1).kept;
        TestGraph scaled = sparsify(graph.times(factor), HALF, 1, 3).kept;

        assertThat(sparsify(graph, HALF, 1, 3).kept).isEqualTo(expected);
        assertThat(scaled.edges()).zipSatisfy(expected.edges(), (edge, plain) -> {
            assertThat(ends(edge)).isEqualTo(ends(plain));
            assertThat(edge.weight() / factor).isCloseTo(plain.weight(), withinPercentage(1e-4));
        });
    }

    @Test
    void refusesPastItsLimitsAndNotAtThem() {
        assertThat(sparsify(NamedGraphs.path(2048), HALF, 1, 1).kept.size()).isEqualTo(2047);
        assertThat(sparsify(new TestGraph(0), HALF, 1, 1).kept.size()).isZero();
        assertThatThrownBy(() -> sparsify(NamedGraphs.path(2049), HALF, 1, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("at most 2048 nodes", "has 2049", "'sketch'");
        assertThatThrownBy(() -> sparsify(Graphs.complete(40).add(0, 1, 1024), HALF, 1, 1))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("factor of 1024", "'sketch'");
    }

    static void assertSubgraph(TestGraph graph, TestGraph kept) {
        Set<List<Integer>> pairs =
                graph.edges().stream().map(HeavyHittersSparsifierTest::ends).collect(Collectors.toSet());
        assertThat(kept.edges()).allMatch(edge -> pairs.contains(ends(edge)), "an edge of the graph");
    }

    private static void assertMeetsTarget(TestGraph graph, long seed) {
        Result result = sparsify(graph, HALF, seed, 2);

        assertTrueSparsifier(graph, result);
        assertThat(result.measurement.epsilon()).isLessThanOrEqualTo(0.5);
        assertThat(result.kept.size()).isLessThanOrEqualTo(Math.min(24 * graph.nodeCount(), graph.size() / 2));
        assertThat(result.peakBytes)
                .isLessThanOrEqualTo(HeavyHittersSparsifier.estimate(graph.nodeCount(), graph.size(), HALF, 2)
                        .offHeapHigh());
    }

    private static void assertTrueSparsifier(TestGraph graph, Result result) {
        assertSubgraph(graph, result.kept);
        assertThat(new InertiaJudge(graph).isWithin(result.kept, result.measurement.epsilon() + 1e-9))
                .isTrue();
    }

    private static List<Integer> ends(Edge edge) {
        return List.of(Math.min(edge.source(), edge.target()), Math.max(edge.source(), edge.target()));
    }

    private static TestGraph wholeWeights(int nodes, int heaviest) {
        Random random = new Random(1);
        TestGraph graph = new TestGraph(nodes);
        Graphs.complete(nodes)
                .edges()
                .forEach(edge -> graph.add(edge.source(), edge.target(), 1 + random.nextInt(heaviest)));
        return graph;
    }

    /** The subgraph on the nodes of highest degree. */
    private static TestGraph facebookCore(int nodes) {
        TestGraph whole = PublicGraphs.load("ego-facebook");
        int[] degrees = new int[whole.nodeCount()];
        whole.edges().forEach(edge -> ends(edge).forEach(node -> degrees[node]++));
        int[] order = IntStream.range(0, degrees.length).toArray();
        IntArrays.stableSort(order, (a, b) -> degrees[b] - degrees[a]);
        int[] ranks = new int[order.length];
        for (int rank = 0; rank < order.length; rank++) {
            ranks[order[rank]] = rank;
        }
        TestGraph core = new TestGraph(nodes);
        whole.edges().stream()
                .filter(edge -> Math.max(ranks[edge.source()], ranks[edge.target()]) < nodes)
                .forEach(edge -> core.add(ranks[edge.source()], ranks[edge.target()], 1));
        return core;
    }

    private static Result sparsify(TestGraph graph, Goal goal, long seed, int threads) {
        return Jobs.call(threads, job -> {
            Sparsifier result =
                    HeavyHittersSparsifier.sparsify(job, graph.build(job), new SparsifyOptions(goal, true, seed));
            return new Result(
                    TestGraph.of(job, result.graph()),
                    result.measurement(),
                    job.arena().peakBytes());
        });
    }
}
