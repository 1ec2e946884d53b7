package spectral.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.live.SamplingEffort;
import spectral.testing.DenseAlgebra;
import spectral.testing.Jobs;
import spectral.testing.Subscribed;
import spectral.testing.TestGraph;

class PushTest {
    @ParameterizedTest
    @CsvSource({"0, 0.85, 0.01", "1, 0.85, 0.01", "0.4, 0.85, 0.01", "0, 0.5, 0.0001"})
    void pushedScoresLieWithinTheirErrorsAndNoBetterNodeIsLeftOut(double penalty, double damping, double tolerance) {
        Random random = new Random(1);
        TestGraph ring = new TestGraph(8000);
        for (int edge = 0; edge < 40_000; edge++) {
            ring.add(edge % 8000, (edge + 1 + random.nextInt(12)) % 8000, Math.pow(10, -2 * random.nextDouble()));
        }
        double[] demands = new double[8000];
        demands[5] = 0.25;
        demands[4000] = 0.75;
        double[] degrees = DenseAlgebra.degrees(ring);
        double[] exact = DenseAlgebra.diffusion(ring, damping, demands);
        Arrays.setAll(exact, node -> demands[node] > 0 ? 0 : exact[node] * Math.pow(degrees[node], 1 - penalty));
        Int2DoubleMap sources = new Int2DoubleOpenHashMap(new int[] {5, 4000}, new double[] {1, 3});

        List<Score> rows = Jobs.call(job -> {
                    try (Subscribed held = new Subscribed(job, null, SamplingEffort.LEAN)) {
                        ring.edges().forEach(edge -> held.change(edge.source(), edge.target(), 0, edge.weight()));
                        // A push may cost a share of a pass, so the graph needs a far part too.
                        IntStream.range(0, 1_500_000)
                                .forEach(i -> held.change(8000 + i / 1000, 10_000 + i % 1000, 0, 1e-3));
                        held.publish();
                        return new Push(
                                        job,
                                        new PageRank(held.latest().value().operator(), damping, tolerance),
                                        Asking.top(10, penalty),
                                        DiffusionTest.weightsOf(sources))
                                .rows();
                    }
                })
                .orElseThrow();

        assertThat(rows).hasSize(10);
        for (Score row : rows) {
            assertThat(exact[row.node()]).isCloseTo(row.score(), within(row.error()));
            assertThat(row.error()).isLessThanOrEqualTo(tolerance * rows.get(9).score());
            exact[row.node()] = 0;
        }
        assertThat(Arrays.stream(exact).max().orElseThrow())
                .isLessThanOrEqualTo((1 + tolerance) * rows.get(9).score());
    }
}
