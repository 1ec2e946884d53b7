package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.Jobs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

class StreamingTest {
    private static final Goal HALF = new Goal.Epsilon(0.5);

    enum Order {
        SHUFFLED(edges -> Collections.shuffle(edges, new Random(1))),
        BY_LOWER_NODE(edges -> edges.sort(Comparator.comparingInt(edge -> Math.min(edge.source(), edge.target())))),
        BY_HIGHER_NODE(edges -> edges.sort(Comparator.comparingInt(edge -> Math.max(edge.source(), edge.target())))),
        LIGHTEST_FIRST(edges -> edges.sort(Comparator.comparingDouble(Edge::weight))),
        HEAVIEST_FIRST(edges -> edges.sort(Comparator.comparingDouble(edge -> -edge.weight())));

        private final Consumer<List<Edge>> sort;

        Order(Consumer<List<Edge>> sort) {
            this.sort = sort;
        }

        TestGraph of(TestGraph graph) {
            TestGraph sorted = graph.times(1);
            sort.accept(sorted.edges());
            return sorted;
        }
    }

    @ParameterizedTest
    @EnumSource
    void onePassInAnyOrderHoldsEpsilon(Order order) {
        TestGraph graph = Graphs.cliqueChain(150, 1e-3, 1, 2).beside(Graphs.random(200, 1, 3, 1));

        assertThat(heldOf(order.of(graph), new InertiaJudge(graph), 3)).isEqualTo(3);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"chain", "ego-facebook", "digits"})
    void nineteenSeedsOfTwentyHoldEpsilonInEveryOrder(String name) {
        TestGraph graph = PublicGraphs.loadOrChain(name);
        InertiaJudge judge = new InertiaJudge(graph);
        for (Order order : List.of(Order.SHUFFLED, Order.BY_LOWER_NODE, Order.LIGHTEST_FIRST, Order.HEAVIEST_FIRST)) {
            int held = heldOf(order.of(graph), judge, 20);
            System.out.println(name + ", " + order + ": " + held + " of 20");
            assertThat(held).as(order.name()).isGreaterThanOrEqualTo(19);
        }
    }

    @Test
    void aSparsifierCanBeTakenAtAnyMomentAsPairsRepeatAndNodesAppear() {
        Random random = new Random(1);
        TestGraph seen = new TestGraph(240);
        Jobs.call(job -> {
            try (StreamSample sample = new StreamSample(job, HALF, 1)) {
                for (int nodes : new int[] {2, 30, 120, 240}) {
                    for (int arrival = 0; arrival < 2 * nodes * nodes; arrival++) {
                        int source = random.nextInt(nodes);
                        int target = (source + 1 + random.nextInt(nodes - 1)) % nodes;
                        double weight = nodes * Math.exp(random.nextGaussian());
                        seen.add(source, target, weight);
                        sample.add(source, target, weight);
                    }
                    try (Graph kept = sample.sparsifier(job)) {
                        TestGraph padded =
                                new TestGraph(240, TestGraph.of(job, kept).edges());
                        assertThat(DenseJudge.measure(seen, padded).epsilon()).isLessThan(0.5);
                        assertThat(kept.edgeCount()).isLessThanOrEqualTo(16L * nodes);
                    }
                }
            }
            return assertThat(job.arena().heldBytes()).isZero();
        });
    }

    @Test
    void theResultHasTheGraphsDegrees() {
        TestGraph graph = Graphs.random(300, 1, 1, 1);
        double[] degrees = degrees(graph);

        double[] kept = degrees(sparsify(graph, new SparsifyOptions(HALF, false, 1), new AtomicInteger())
                .kept());

        for (int node = 0; node < degrees.length; node++) {
            assertThat(kept[node]).isCloseTo(degrees[node], withinPercentage(0.5));
        }
    }

    @Test
    void aCertificateReadsAgainAndIsTrue() {
        TestGraph graph = Graphs.cliqueChain(200, 1e-40, 1, 3).beside(Graphs.random(150, 1, 2, 1));
        AtomicInteger passes = new AtomicInteger();

        Sparsified result = sparsify(graph, new SparsifyOptions(HALF, true, 1), passes);

        assertThat(passes.get()).isBetween(2, 100);
        assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(0.5);
        ResistanceSparsifierTest.assertTrueAndTight(result.measurement(), DenseJudge.measure(graph, result.kept()));
    }

    @Test
    @Tag("long")
    void thePeakIsSetByTheNodes() {
        int nodes = 2500;
        long sparse = peakBytes(nodes, 100);
        long dense = peakBytes(nodes, 1000);

        assertThat(dense).isLessThan(sparse * 12 / 10);
        MemoryEstimate estimate = StreamingSparsifier.estimate(nodes, 1000L * nodes, HALF, 2);
        assertThat(dense).isBetween(estimate.offHeapLow(), estimate.offHeapHigh());
    }

    private static long peakBytes(int nodes, int edgesPerNode) {
        EdgeStream stream = (job, edges) -> {
            SplittableRandom random = new SplittableRandom(1);
            for (int source = 0; source < nodes; source++) {
                for (int target = source + 1; target < nodes; target++) {
                    if (random.nextDouble() < 2.0 * edgesPerNode / nodes) {
                        edges.visit(source, target, 1 + random.nextDouble());
                    }
                }
            }
        };
        return Jobs.call(job -> {
            StreamingSparsifier.sparsify(job, stream, new SparsifyOptions(HALF, false, 1));
            return job.arena().peakBytes();
        });
    }

    /** Such a cut is one slow mode, which a check for good mixing can overlook. */
    @Test
    @Tag("long")
    void bothEdgesOfAThinCutAreKeptForEverySeed() {
        TestGraph graph =
                Order.LIGHTEST_FIRST.of(Graphs.cliqueChain(150, 1e-3, 1, 2).beside(Graphs.random(200, 1, 3, 1)));
        for (int seed = 1; seed <= 40; seed++) {
            assertThat(sparsify(graph, new SparsifyOptions(HALF, false, seed), new AtomicInteger())
                            .kept()
                            .edges())
                    .filteredOn(edge -> edge.source() < 150 && edge.target() >= 150)
                    .hasSize(2);
        }
    }

    private static int heldOf(TestGraph arrivals, InertiaJudge judge, int seeds) {
        int held = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            AtomicInteger passes = new AtomicInteger();
            Sparsified result = sparsify(arrivals, new SparsifyOptions(HALF, false, seed), passes);
            assertThat(passes).hasValue(1);
            assertThat(result.edgesPerNode()).isLessThanOrEqualTo(16);
            held += judge.isWithin(result.kept(), 0.5) ? 1 : 0;
        }
        return held;
    }

    @Test
    void aLongDenseGraphIsCertifiedInFewPasses() {
        Random random = new Random(1);
        TestGraph tube = new TestGraph(1500);
        for (int node = 0; node < 1500; node++) {
            for (int other = node + 1; other < Math.min(1500, node + 80); other++) {
                tube.add(node, other, random.nextDouble(0.5, 1.5));
            }
        }
        AtomicInteger passes = new AtomicInteger();

        Sparsified result = sparsify(tube, new SparsifyOptions(HALF, true, 1), passes);

        assertThat(new InertiaJudge(tube)
                        .isWithin(result.kept(), result.measurement().epsilon()))
                .isTrue();
        assertThat(passes.get()).isBetween(2, 30);
    }

    private static Sparsified sparsify(TestGraph graph, SparsifyOptions options, AtomicInteger passes) {
        EdgeStream stream = (job, edges) -> {
            passes.incrementAndGet();
            graph.edges().forEach(edge -> edges.visit(edge.source(), edge.target(), edge.weight()));
        };
        return Jobs.call(job -> {
            Sparsifier result = StreamingSparsifier.sparsify(job, stream, options);
            return new Sparsified(TestGraph.of(job, result.graph()), result.measurement());
        });
    }

    private static double[] degrees(TestGraph graph) {
        double[] degrees = new double[graph.nodeCount()];
        for (Edge edge : graph.edges()) {
            degrees[edge.source()] += edge.weight();
            degrees[edge.target()] += edge.weight();
        }
        return degrees;
    }
}
