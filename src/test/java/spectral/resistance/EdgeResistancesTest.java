package spectral.resistance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import spectral.analysis.Preconditioning;
import spectral.graph.Graph;
import spectral.memory.DoubleArray;
import spectral.testing.Graphs;
import spectral.testing.Jobs;

class EdgeResistancesTest {
    private static final int NODES = 60;

    @Test
    void anEpsilonBelowRoundingGivesExactResistancesForEverySeed() {
        for (long seed = 0; seed < 200; seed++) {
            assertThat(largestErrorOnACompleteGraph(1e-300, seed))
                    .as("seed %d", seed)
                    .isCloseTo(0, within(1e-12));
        }
    }

    private static double largestErrorOnACompleteGraph(double epsilon, long seed) {
        return Jobs.call(job -> {
            Graph graph = Graphs.complete(NODES).build(job);
            DoubleArray resistances =
                    EdgeResistances.of(job, graph, Preconditioning.of(job, graph, 1, seed), epsilon, seed);
            return LongStream.range(0, graph.edgeCount())
                    .mapToDouble(edge -> Math.abs(resistances.get(edge) - 2.0 / NODES))
                    .max()
                    .orElseThrow();
        });
    }
}
