package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.sparsify.ResistanceSparsifierTest.assertTrueAndTight;
import static spectral.sparsify.ResistanceSparsifierTest.pairs;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.neo4j.config.SparsifyMethod;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.Jobs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

/** What holds whichever method is chosen. */
@ParameterizedClass
@EnumSource
record EveryMethodTest(SparsifyMethod method) {
    private static final SparsifyOptions HALF = new SparsifyOptions(new Goal.Epsilon(0.5), true, 1);

    /** Dense enough for every method to thin, with a bridge, a second component and weights within a factor of 10. */
    private static TestGraph dense() {
        return Graphs.random(170, 1, 1, 1)
                .beside(Graphs.complete(20))
                .add(0, 170, 1)
                .beside(Graphs.star(4));
    }

    @Test
    void theResultIsAThinnerSubgraphWithATrueEpsilon() {
        TestGraph graph = dense();
        Sparsified result = Sparsified.of(method, graph, HALF, 2);

        assertTrueAndTight(result.measurement(), DenseJudge.measure(graph, result.kept()));
        assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(0.5);
        assertThat(result.kept().size()).isLessThan(graph.size() / 2);
        assertThat(pairs(graph).containsAll(pairs(result.kept()))).isTrue();
        assertThat(Sparsified.of(method, graph, HALF, 1)).isEqualTo(result);
    }

    /** Heavy hitters refuse just those whose weights are too far apart, and get the same shapes with narrower ones. */
    @Test
    void awkwardGraphsGetATrueEpsilon() {
        for (long seed = 0; seed < 12; seed++) {
            TestGraph awkward = Graphs.chimera(seed).beside(Graphs.complete(seed % 3 == 0 ? 130 : 2));
            DoubleSummaryStatistics weights = Jobs.call(job -> TestGraph.of(job, awkward.build(job))).edges().stream()
                    .mapToDouble(TestGraph.Edge::weight)
                    .summaryStatistics();
            double spread = weights.getMax() / weights.getMin();
            TestGraph graph = awkward;
            if (method == SparsifyMethod.HEAVY_HITTERS && spread > 1024) {
                assertThatThrownBy(() -> Sparsified.of(method, awkward, HALF, 2))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining("heavyHitters");
                graph = raised(awkward, Math.log(50) / Math.log(spread));
            }
            Sparsified result = Sparsified.of(method, graph, HALF, 2);
            assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(0.5);
            assertTrueAndTight(result.measurement(), DenseJudge.measure(graph, result.kept()));
        }
    }

    private static TestGraph raised(TestGraph graph, double power) {
        TestGraph raised = new TestGraph(graph.nodeCount());
        graph.edges().forEach(edge -> raised.add(edge.source(), edge.target(), Math.pow(edge.weight(), power)));
        return raised;
    }

    @Test
    void aGraphTooSparseToThinComesBackWhole() {
        for (TestGraph graph : List.of(new TestGraph(0), Graphs.complete(3), Graphs.star(50), Graphs.grid(9, 9))) {
            Sparsified result = Sparsified.of(method, graph, HALF, 2);

            assertThat(result.kept().edges()).containsExactlyInAnyOrderElementsOf(graph.edges());
            assertThat(result.measurement().epsilon()).isZero();
        }
    }

    @Test
    void aSizeIsMetDownToAForest() {
        TestGraph graph = dense();
        DenseJudge judge = new DenseJudge(graph);
        for (int limit : new int[] {193, 1500}) {
            Sparsified result = Sparsified.of(method, graph, sized(limit), 2);

            assertThat(result.kept().size()).isBetween((int) (0.8 * limit), limit);
            assertTrueAndTight(result.measurement(), judge.measure(result.kept()));
        }
        assertThatThrownBy(() -> Sparsified.of(method, graph, sized(192), 2))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("192", "193");
    }

    @Test
    void aTinyEpsilonIsMet() {
        TestGraph graph = Graphs.random(60, 1, 1, 1);
        Sparsified result = Sparsified.of(method, graph, new SparsifyOptions(new Goal.Epsilon(1e-4), true, 1), 2);

        assertThat(DenseJudge.measure(graph, result.kept()).epsilon()).isLessThanOrEqualTo(1e-4);
    }

    @Test
    void scalingTheWeightsChangesOnlyTheScale() {
        TestGraph graph = dense();
        TestGraph plain = Sparsified.of(method, graph, HALF, 2).kept();
        for (double factor : new double[] {1e-30, 1e30}) {
            TestGraph scaled =
                    Sparsified.of(method, graph.times(factor), HALF, 2).kept();

            assertThat(pairs(scaled)).isEqualTo(pairs(plain));
            for (int i = 0; i < plain.size(); i++) {
                assertThat(scaled.edges().get(i).weight())
                        .isCloseTo(plain.edges().get(i).weight() * factor, withinPercentage(1e-4));
            }
        }
    }

    @Test
    void onlyTheResultStaysInTheArenaAndThePeakIsAsEstimated() {
        TestGraph input = dense();
        Jobs.call(job -> {
            Graph graph = input.build(job);
            Graph kept = method.sparsify(job, graph, HALF).graph();
            MemoryEstimate estimate = method.estimate(input.nodeCount(), input.size(), HALF.goal(), 2);

            assertThat(job.arena().peakBytes()).isBetween(estimate.offHeapLow(), estimate.offHeapHigh());
            return assertThat(job.arena().heldBytes())
                    .isEqualTo(Graph.BYTES_PER_EDGE * (graph.edgeCount() + kept.edgeCount()));
        });
    }

    @Test
    void cancellingAtAnyPointStopsTheWork() {
        TestGraph input = dense();
        for (long checks = 1; checks < 1000; checks *= 3) {
            AtomicLong left = new AtomicLong(checks);
            Progress cancelling = new Progress() {
                @Override
                public void report(String stage, double fractionDone) {
                    assertThat(fractionDone).isBetween(0.0, 1.0);
                }

                @Override
                public void stopIfCancelled() {
                    if (left.decrementAndGet() < 0) {
                        throw new CancellationException();
                    }
                }
            };

            assertThatThrownBy(() -> Jobs.call(job ->
                            method.sparsify(new Job(job.arena(), job.workers(), cancelling), input.build(job), HALF)))
                    .isInstanceOf(CancellationException.class);
        }
    }

    @Tag("slow")
    @Test
    void largeGraphsMeetEpsilonWithFewEdges() {
        double mostEdgesPerNode =
                switch (method) {
                    case RESISTANCE, SPINE -> 10;
                    case STREAMING, SKETCH -> 16;
                    case HEAVY_HITTERS -> 24;
                    case BUNDLE -> 48;
                };
        // The other two are beyond the limits of heavy hitters, whose own test has their stand-ins.
        for (String name : method == SparsifyMethod.HEAVY_HITTERS
                ? List.of("chain")
                : List.of("chain", "ego-facebook", "digits")) {
            TestGraph graph = PublicGraphs.loadOrChain(name);
            Sparsified result = Sparsified.of(method, graph, HALF, 2);

            assertThat(new InertiaJudge(graph).isWithin(result.kept(), 0.5))
                    .as(name)
                    .isTrue();
            assertThat(result.edgesPerNode()).as(name).isLessThanOrEqualTo(mostEdgesPerNode);
            assertThat(result.kept().size()).as(name).isLessThan((int) (0.6 * graph.size()));
        }
    }

    private static SparsifyOptions sized(long edges) {
        return new SparsifyOptions(new Goal.MaxEdges(edges), true, 1);
    }
}
