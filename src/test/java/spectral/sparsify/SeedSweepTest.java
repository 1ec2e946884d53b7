package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.InertiaJudge;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

/** The guarantee and the size, on graphs of thousands of nodes. */
class SeedSweepTest {
    @ParameterizedTest
    @ValueSource(strings = {"ego-facebook", "email-eu-core", "world-trade", "digits", "chain"})
    @Tag("long")
    void twoSeeds(String name) {
        sweep(name, 2);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"ego-facebook", "email-eu-core", "world-trade", "digits", "chain"})
    void twentySeeds(String name) {
        sweep(name, 20);
    }

    private static void sweep(String name, int seeds) {
        TestGraph graph = PublicGraphs.loadOrChain(name);
        InertiaJudge judge = new InertiaJudge(graph);
        for (double epsilon : new double[] {0.5, 0.3}) {
            DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
            for (int seed = 0; seed < seeds; seed++) {
                Sparsified result = Sparsified.of(graph, epsilon, seed);
                double reported = result.measurement().epsilon();
                assertThat(reported).isLessThanOrEqualTo(epsilon);
                assertThat(judge.isWithin(result.kept(), reported))
                        .as("true, seed %d", seed)
                        .isTrue();
                assertThat(judge.isWithin(result.kept(), reported - 0.02))
                        .as("loose, seed %d", seed)
                        .isFalse();
                sizes.accept(result.edgesPerNode());
            }
            assertThat(sizes.getMax())
                    .isLessThanOrEqualTo(2.5 / (epsilon * epsilon))
                    .isLessThan(0.6 * graph.size() / graph.nodeCount());
            System.out.printf(
                    "%s at epsilon %.1f, %d seeds: %.2f edges per node, at most %.2f%n",
                    name, epsilon, seeds, sizes.getAverage(), sizes.getMax());
        }
    }
}
