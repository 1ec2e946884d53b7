package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import spectral.sparsify.Measurement;

/** The judges, against a closed form and each other. */
class JudgesTest {
    @Test
    void aStarAgainstItsCompleteGraph() {
        Measurement exact = DenseJudge.measure(Graphs.complete(10), Graphs.star(9));
        assertThat(exact.lambdaMin()).isCloseTo(0.1, within(1e-12));
        assertThat(exact.lambdaMax()).isCloseTo(1, within(1e-12));
    }

    @Test
    void inertiaTurnsAtTheDenseEpsilon() {
        TestGraph graph = Graphs.random(80, 1, 1, 1).beside(Graphs.complete(20));
        for (double factor : new double[] {0.8, 1.2}) {
            TestGraph candidate =
                    Graphs.random(80, 1, 1, 2).beside(Graphs.complete(20)).times(factor);
            double epsilon = DenseJudge.measure(graph, candidate).epsilon();
            assertThat(new InertiaJudge(graph).isWithin(candidate, epsilon + 1e-6))
                    .isTrue();
            assertThat(new InertiaJudge(graph).isWithin(candidate, epsilon - 1e-6))
                    .isFalse();
        }
    }
}
