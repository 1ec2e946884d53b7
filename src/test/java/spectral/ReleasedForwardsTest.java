package spectral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.analysis.Spectrum;
import spectral.analysis.SweepCut;
import spectral.certificate.Certificate;
import spectral.certificate.Energy;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.linalg.Grounding;
import spectral.linalg.Lanczos;
import spectral.linalg.LaplacianSolver;
import spectral.sparsify.Goal;
import spectral.sparsify.Measurement;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.StreamingSparsifier;
import spectral.sparsify.UnheldGraph;
import spectral.sparsify.UnlistedSparsifier;
import spectral.sparsify.Verification;
import spectral.testing.DenseAlgebra;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** What was released and now only forwards still gives the answers that it gave. */
@SuppressWarnings("deprecation")
class ReleasedForwardsTest {
    private static final SparsifyOptions HALF = new SparsifyOptions(new Goal.Epsilon(0.5), true, 1);

    @ParameterizedTest
    @ValueSource(ints = {20, 200})
    void lanczosEndsWithinAStepForEachNodeAndHasThenFoundTheRange(int nodes) {
        TestGraph graph = Graphs.complete(nodes);
        TestGraph other = new TestGraph(nodes);
        Random random = new Random(1);
        graph.edges().forEach(edge -> other.add(edge.source(), edge.target(), 0.5 + random.nextDouble()));
        Measurement exact = DenseJudge.measure(graph, other);
        Jobs.call(job -> {
            Graph denominator = graph.build(job);
            Graph numerator = other.build(job);
            LaplacianSolver solver =
                    LaplacianSolver.of(job, denominator, denominator, Grounding.of(job, denominator), 1);
            Lanczos.Products products = (x, y) -> Energy.of(numerator).multiply(job, solver.grounding(), x, y);
            assertThat(numerator.unitExponent()).isEqualTo(denominator.unitExponent());
            for (Lanczos lanczos : List.of(
                    Lanczos.of(job, numerator, solver, 1e-6, 1), Lanczos.ofStream(job, products, solver, 1e-6, 1))) {
                while (!lanczos.isExhausted()) {
                    lanczos.advance(1);
                }
                assertThat(lanczos.steps()).isLessThanOrEqualTo(nodes);
                assertThat(lanczos.bounds().low()).isBetween(exact.lambdaMin() - 1e-4, exact.lambdaMin());
                assertThat(lanczos.bounds().high()).isBetween(exact.lambdaMax(), exact.lambdaMax() + 1e-4);
            }
            return null;
        });
    }

    @Test
    void aStreamIsMeasuredWithItsComponents() {
        TestGraph whole = Graphs.complete(20);
        TestGraph halves = Graphs.complete(10).beside(Graphs.complete(10));
        Jobs.call(job -> {
            UnheldGraph graph = UnheldGraph.of(EdgeStream.of(whole.build(job)));
            assertThat(StreamingSparsifier.measure(job, graph, halves.build(job), 1)
                            .epsilon())
                    .isOne();
            assertThat(StreamingSparsifier.measure(
                                    job, graph, Graphs.complete(10).build(job), 1)
                            .epsilon())
                    .isOne();
            assertThat(StreamingSparsifier.measure(job, graph, new TestGraph(20).build(job), 1)
                            .epsilon())
                    .isOne();
            assertThat(StreamingSparsifier.measure(
                                    job, UnheldGraph.of(EdgeStream.of(halves.build(job))), whole.build(job), 1)
                            .epsilon())
                    .isInfinite();
            Graph kept = StreamingSparsifier.sparsify(job, graph, HALF).graph();
            double exact = DenseJudge.measure(whole, TestGraph.of(job, kept)).epsilon();
            assertThat(StreamingSparsifier.measure(job, graph, kept, 1).epsilon())
                    .isBetween(exact, exact + 0.02);
            assertThat(graph.weightsOf(job, kept).get(0)).isOne();
            return null;
        });
    }

    @Test
    void aCooccurrenceGraphStillServesAsAnUnlistedOne() {
        TwoSided memberships = TwoSided.random(150, 5, 3, 1, 1);
        TestGraph plain = memberships.project("COUNT");
        Jobs.call(job -> {
            Cooccurrence graph = memberships.build(job, "COUNT");
            Graph kept = UnlistedSparsifier.sparsify(job, graph, HALF).graph();
            Measurement exact = DenseJudge.measure(plain, TestGraph.of(job, kept));
            assertThat(exact.epsilon()).isBetween(0.2, 0.5);
            assertThat(Verification.measure(job, graph, kept, 1).epsilon()).isCloseTo(exact.epsilon(), within(0.005));
            Certificate certificate = Certificate.of(job, graph.energy(), kept, Certificate.Ends.BOTH, 1);
            certificate.prove(reached -> new Certificate.Gaps(0.01, 0.01), reached -> false);
            assertThat(certificate.bounds().high()).isBetween(exact.lambdaMax(), 1.02 * exact.lambdaMax());
            Spectrum spectrum = Spectrum.of(job, graph, new Spectrum.Options(1, true, 1e-8, 500, 1));
            double value = new DenseAlgebra(new TestGraph(150, plain.edges())).eigenvalues(true)[0];
            assertThat(spectrum.values()[0]).isCloseTo(value, within(1e-6));
            assertThat(SweepCut.of(
                                    job,
                                    graph,
                                    spectrum.members(),
                                    spectrum.vectors().get(0))
                            .conductance())
                    .isBetween(value / 2, Math.sqrt(2 * value));
            return null;
        });
    }
}
