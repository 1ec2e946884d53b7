package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.bench.GeneratedGraphs;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.linalg.Preconditioner;
import spectral.operator.StoredOperator;
import spectral.sparsify.Definiteness.Verdict;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class FloatStartsTest {
    private static final TestGraph GRAPH = Graphs.random(400, 0.06, 1, 1)
            .beside(Graphs.random(150, 0.2, 1, 2).times(1e-9))
            .beside(new TestGraph(2));
    private static final TestGraph CANDIDATE = jittered(GRAPH);
    private static final Measurement EXACT = DenseJudge.measure(GRAPH, CANDIDATE);

    @Test
    void eachEndRefutesABoundJustInsideAndPassesOneJustOutside() {
        withStarts(CANDIDATE, (job, starts) -> {
            for (int seed = 0; seed < 10; seed++) {
                for (double inside : new double[] {0.999, 1.001}) {
                    BoundTest low = starts.low();
                    BoundTest high = starts.high();
                    low.begin(job, inside / EXACT.lambdaMin(), 1e-6, seed);
                    high.begin(job, EXACT.lambdaMax() / inside, 1e-6, seed);

                    assertThat(decide(job, starts, low)).isEqualTo(inside < 1 ? Verdict.REFUTED : Verdict.PASSED);
                    assertThat(decide(job, starts, high)).isEqualTo(inside < 1 ? Verdict.PASSED : Verdict.REFUTED);
                    double ratio = ratio((inside < 1 ? low : high).witness());
                    assertThat(inside < 1 ? EXACT.lambdaMin() / ratio : ratio / EXACT.lambdaMax())
                            .isBetween(0.9989, 1 + 1e-9);
                }
            }
        });
    }

    /** One direction passes the bound by a hair, so a wrong pass comes about as often as it is allowed to. */
    @Test
    void wrongPassesAreNoMoreCommonThanTheFailureProbability() {
        TestGraph candidate = GRAPH.times(1)
                .add(GRAPH.edges().get(0).source(), GRAPH.edges().get(0).target(), 20);
        double top = DenseJudge.measure(GRAPH, candidate).lambdaMax();
        withStarts(candidate, (job, starts) -> {
            BoundTest high = starts.high();
            long passed = IntStream.range(0, 1000)
                    .filter(seed -> {
                        high.begin(job, (1 - 1e-5) * top, 0.2, seed);
                        return decide(job, starts, high) == Verdict.PASSED;
                    })
                    .count();
            // The bound is 200, and three standard deviations are 38.
            assertThat(passed).isBetween(20L, 238L);
        });
    }

    @Test
    void aThresholdBelowTheRoundingErrorsIsNotPassed() {
        withStarts(CANDIDATE, (job, starts) -> {
            BoundTest high = starts.high();
            high.begin(job, 1.1 * EXACT.lambdaMax(), 1e-20, 1);

            assertThat(decide(job, starts, high)).isEqualTo(Verdict.IMPRECISE);
        });
    }

    /** The test of mixing misses such a cut for one seed in forty, and floats are then tried. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-9})
    void aThinCutIsMeasuredTightlyEvenWhereItWasMissed(double weight) {
        TestGraph halves = Graphs.random(300, 0.1, 0, 1).beside(Graphs.random(300, 0.1, 0, 2));
        TestGraph whole = halves.times(1).add(0, 300, weight);
        TestGraph sample = jittered(halves).add(0, 300, 0.3 * weight);
        Measurement exact = DenseJudge.measure(whole, sample);
        Jobs.run(job -> {
            Graph graph = whole.build(job);
            Graph candidate = CertificateTest.inUnitOf(job, graph, sample);
            int[] missed = IntStream.range(0, 800)
                    .filter(seed ->
                            Preconditioner.of(job, candidate, false, seed).gapByDegrees() > 0.1)
                    .toArray();
            assertThat(missed).hasSizeBetween(5, 60);
            FloatPencil pencil = FloatPencil.ifSuitable(
                    job,
                    new MeasuredGraph(job, new StoredOperator(graph)),
                    candidate,
                    Preconditioner.of(job, candidate, false, missed[0]));
            double[][] sides = {
                IntStream.range(0, 600).mapToDouble(node -> node < 300 ? 1 : -1).toArray()
            };
            assertThat(pencil.multiply(job, sides, new double[1][600], new double[1][600]))
                    .isFalse();
            for (int seed : missed) {
                Certificate certificate =
                        Certificate.of(job, new StoredOperator(graph), candidate, Certificate.Ends.BOTH, seed);
                certificate.prove(reached -> new Certificate.Gaps(0.01, 0.01), reached -> false);

                assertThat(certificate.bounds().low() / exact.lambdaMin()).isBetween(0.985, 1.0);
                assertThat(certificate.bounds().high() / exact.lambdaMax()).isBetween(1.0, 1.015);
            }
        });
    }

    @Test
    @Tag("long")
    void oneBadDirectionAmongAHundredThousandIsFound() {
        Jobs.run(job -> {
            Graph graph = TestGraph.of(GeneratedGraphs.groups(100_000)).build(job);
            Graph good = ResistanceSparsifier.sparsify(job, graph, new SparsifyOptions(new Goal.Epsilon(0.5), true, 1))
                    .graph();
            // That node's own indicator has a ratio of about 0.45.
            Graph weakNode = GraphBuilder.mapped(
                    job,
                    good,
                    (into, source, target, weight) ->
                            into.add(source, target, weight * (source == 61_803 || target == 61_803 ? 0.45 : 1)));
            for (Graph candidate : List.of(good, weakNode)) {
                FloatStarts starts = new FloatStarts(pencil(job, graph, candidate));
                BoundTest low = starts.low();
                low.begin(job, 2, 4e-7, 1);

                assertThat(decide(job, starts, low))
                        .isEqualTo(candidate.equals(good) ? Verdict.PASSED : Verdict.REFUTED);
            }
        });
    }

    private static Verdict decide(Job job, FloatStarts starts, BoundTest test) {
        for (int step = 0; step < 2000 && test.verdict() == Verdict.OPEN; step++) {
            starts.step(job);
        }
        return test.verdict();
    }

    private static void withStarts(TestGraph candidate, BiConsumer<Job, FloatStarts> work) {
        Jobs.run(job -> {
            Graph graph = GRAPH.build(job);
            work.accept(job, new FloatStarts(pencil(job, graph, CertificateTest.inUnitOf(job, graph, candidate))));
        });
    }

    private static FloatPencil pencil(Job job, Graph graph, Graph candidate) {
        return FloatPencil.ifSuitable(
                job,
                new MeasuredGraph(job, new StoredOperator(graph)),
                candidate,
                Preconditioner.of(job, candidate, false, 1));
    }

    private static double ratio(double[] x) {
        return energy(CANDIDATE, x) / energy(GRAPH, x);
    }

    private static double energy(TestGraph graph, double[] x) {
        return graph.edges().stream()
                .mapToDouble(edge -> edge.weight() * Math.pow(x[edge.source()] - x[edge.target()], 2))
                .sum();
    }

    private static TestGraph jittered(TestGraph graph) {
        Random random = new Random(1);
        TestGraph copy = new TestGraph(graph.nodeCount());
        graph.edges()
                .forEach(edge -> copy.add(edge.source(), edge.target(), edge.weight() * random.nextDouble(0.3, 1.7)));
        return copy;
    }
}
