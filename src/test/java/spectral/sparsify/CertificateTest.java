package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.bench.GeneratedGraphs;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.linalg.Preconditioner;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class CertificateTest {
    private static final Certificate.Gaps GAPS = new Certificate.Gaps(0.01, 0.01);
    private static final int TUBE = 100_000;

    static Stream<TestGraph> graphs() {
        return Stream.of(
                Graphs.random(150, 1, 1, 1),
                Graphs.grid(6, 40),
                Graphs.cliqueChain(50, 1e-40, 1, 2, 30),
                Graphs.random(90, 0.5, 3, 2).beside(Graphs.complete(20)));
    }

    @ParameterizedTest
    @MethodSource("graphs")
    void theTrueRangeLiesBetweenWhatIsReachedAndTheBounds(TestGraph graph) {
        TestGraph candidate = jittered(graph);
        Measurement exact = DenseJudge.measure(graph, candidate);
        Jobs.call(job -> {
            Graph held = graph.build(job);
            Certificate certificate = Certificate.of(
                    job, new StoredOperator(held), inUnitOf(job, held, candidate), Certificate.Ends.BOTH, 1);
            assertThat(certificate.prove(reached -> GAPS, reached -> false)).isTrue();
            assertThat(exact.lambdaMin())
                    .isBetween(certificate.bounds().low(), certificate.reached().low() + 1e-9);
            assertThat(exact.lambdaMax())
                    .isBetween(
                            certificate.reached().high() - 1e-9,
                            certificate.bounds().high());
            assertThat(certificate.bounds().low()).isGreaterThan(0.985 * exact.lambdaMin());
            assertThat(certificate.bounds().high()).isLessThan(1.015 * exact.lambdaMax());
            return null;
        });
    }

    /** A test by itself, with no ascent before it, at an upper bound that a single direction in 300 passes by a thousandth. */
    @Test
    void aTestRefutesACeilingJustBelowTheTopAndPassesOneJustAbove() {
        TestGraph graph = Graphs.random(300, 0.2, 1, 1);
        TestGraph candidate = jittered(graph);
        double top = DenseJudge.measure(graph, candidate).lambdaMax();
        for (int seed = 0; seed < 20; seed++) {
            assertThat(verdict(graph, candidate, 0.999 * top, 1e-6, seed)).isEqualTo(Definiteness.Verdict.REFUTED);
            assertThat(verdict(graph, candidate, 1.001 * top, 1e-6, seed)).isEqualTo(Definiteness.Verdict.PASSED);
        }
    }

    @Test
    @Tag("long")
    void oneBadDirectionAmongAHundredThousandIsFound() {
        Jobs.call(job -> {
            spectral.demo.EdgeList list = GeneratedGraphs.tube(TUBE);
            EdgeList edges = new EdgeList(job.arena());
            IntStream.range(0, list.edgeCount())
                    .forEach(edge -> edges.add(list.sources()[edge], list.targets()[edge], 1));
            Graph tube = GraphBuilder.fromTrueWeights(job, TUBE, List.of(edges), Aggregation.SUM);
            TestGraph good = TestGraph.of(
                    job,
                    ResistanceSparsifier.sparsify(job, tube, new SparsifyOptions(new Goal.Epsilon(0.5), true, 1))
                            .graph());
            assertThat(isWithinHalf(job, tube, good)).isTrue();

            // That node's own indicator has a ratio of about 0.45.
            TestGraph weakNode = new TestGraph(TUBE);
            good.edges()
                    .forEach(edge -> weakNode.add(
                            edge.source(),
                            edge.target(),
                            edge.weight() * (edge.source() == 61_803 || edge.target() == 61_803 ? 0.45 : 1)));
            assertThat(isWithinHalf(job, tube, weakNode)).isFalse();

            // The ramp xᵤ = u gets 0.6 of its energy in G on top.
            double ramp = IntStream.range(0, list.edgeCount())
                    .mapToDouble(edge -> Math.pow(list.sources()[edge] - list.targets()[edge], 2))
                    .sum();
            assertThat(isWithinHalf(job, tube, good.times(1).add(0, TUBE - 1, 0.6 * ramp / TUBE / TUBE)))
                    .isFalse();
            return null;
        });
    }

    /** One direction passes the bound by a hair, so a wrong pass comes about as often as it is allowed to. */
    @Test
    void wrongPassesAreNoMoreCommonThanTheFailureProbability() {
        TestGraph graph = Graphs.random(40, 0.5, 3, 1);
        TestGraph candidate = graph.times(1).add(0, 1, 50);
        double top = DenseJudge.measure(graph, candidate).lambdaMax();
        long passed = IntStream.range(0, 1000)
                .filter(seed -> verdict(graph, candidate, (1 - 1e-6) * top, 0.2, seed) == Definiteness.Verdict.PASSED)
                .count();
        // The bound is 200, and three standard deviations are 38.
        assertThat(passed).isBetween(20L, 238L);
    }

    private static boolean isWithinHalf(Job job, Graph graph, TestGraph candidate) {
        try (Job scope = job.scope()) {
            Certificate certificate = Certificate.of(
                    scope, new StoredOperator(graph), inUnitOf(scope, graph, candidate), Certificate.Ends.BOTH, 7);
            return certificate.prove(reached -> GAPS, reached -> reached.low() < 0.5 || reached.high() > 1.5);
        }
    }

    private static Definiteness.Verdict verdict(
            TestGraph graph, TestGraph candidate, double upperBound, double failure, long seed) {
        return Jobs.call(job -> {
            Graph denominator = graph.build(job);
            GraphOperator numerator = new StoredOperator(inUnitOf(job, denominator, candidate));
            Preconditioner preconditioner = Preconditioner.of(job, denominator, false, seed);
            Definiteness test = new Definiteness(new ProbePreconditioner(preconditioner, null), graph.nodeCount());
            test.begin(job, upperBound, failure, seed);
            while (test.verdict() == Definiteness.Verdict.OPEN) {
                double[][] x = {test.vector};
                numerator.multiply(job, preconditioner.grounding(), x, new double[][] {test.timesNumerator});
                new StoredOperator(denominator)
                        .multiply(job, preconditioner.grounding(), x, new double[][] {test.timesDenominator});
                test.step(job);
            }
            return test.verdict();
        });
    }

    private static TestGraph jittered(TestGraph graph) {
        Random random = new Random(1);
        TestGraph copy = new TestGraph(graph.nodeCount());
        graph.edges()
                .forEach(edge ->
                        copy.add(edge.source(), edge.target(), edge.weight() * Math.exp(random.nextGaussian())));
        return copy;
    }

    static Graph inUnitOf(Job job, Graph model, TestGraph graph) {
        EdgeList edges = new EdgeList(job.arena());
        graph.edges()
                .forEach(edge ->
                        edges.add(edge.source(), edge.target(), Math.scalb(edge.weight(), -model.unitExponent())));
        return GraphBuilder.like(job, model, List.of(edges));
    }
}
