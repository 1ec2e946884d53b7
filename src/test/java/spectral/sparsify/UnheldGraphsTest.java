package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import spectral.analysis.Spectrum;
import spectral.analysis.SweepCut;
import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.operator.Cooccurrence;
import spectral.testing.DenseAlgebra;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Graphs that are streamed, or implied by groups, are measured and analysed as stored ones are. */
class UnheldGraphsTest {
    private static final SparsifyOptions HALF = new SparsifyOptions(new Goal.Epsilon(0.5), true, 1);

    @Test
    void aStreamIsMeasuredWithItsComponents() {
        TestGraph whole = Graphs.complete(20);
        TestGraph halves = Graphs.complete(10).beside(Graphs.complete(10));
        Jobs.call(job -> {
            EdgePasses graph = EdgePasses.of(EdgeStream.of(whole.build(job)));
            assertThat(Verification.measure(job, graph, halves.build(job), 1).epsilon())
                    .isOne();
            assertThat(Verification.measure(job, graph, Graphs.complete(10).build(job), 1)
                            .epsilon())
                    .isOne();
            assertThat(Verification.measure(job, graph, new TestGraph(20).build(job), 1)
                            .epsilon())
                    .isOne();
            assertThat(Verification.measure(job, EdgePasses.of(EdgeStream.of(halves.build(job))), whole.build(job), 1)
                            .epsilon())
                    .isInfinite();
            Graph kept = StreamingSparsifier.sparsify(job, graph, HALF).graph();
            double exact = DenseJudge.measure(whole, TestGraph.of(job, kept)).epsilon();
            assertThat(Verification.measure(job, graph, kept, 1).epsilon()).isBetween(exact, exact + 0.02);
            return null;
        });
    }

    @Test
    void aCooccurrenceGraphIsSampledMeasuredAndCut() {
        TwoSided memberships = TwoSided.random(150, 5, 3, 1, 1);
        TestGraph plain = memberships.project("COUNT");
        Jobs.call(job -> {
            Cooccurrence graph = memberships.build(job, "COUNT");
            Graph kept = ResistanceSparsifier.sparsify(job, graph, HALF).graph();
            Measurement exact = DenseJudge.measure(plain, TestGraph.of(job, kept));
            assertThat(exact.epsilon()).isBetween(0.2, 0.5);
            assertThat(Verification.measure(job, graph, kept, 1).epsilon()).isCloseTo(exact.epsilon(), within(0.005));
            Certificate certificate = Certificate.of(job, graph, kept, Certificate.Ends.BOTH, 1);
            certificate.prove(reached -> new Certificate.Gaps(0.01, 0.01), reached -> false);
            assertThat(certificate.bounds().high()).isBetween(exact.lambdaMax(), 1.02 * exact.lambdaMax());
            Spectrum spectrum = Spectrum.of(job, graph, null, new Spectrum.Options(1, true, 1e-8, 500, 1));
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
