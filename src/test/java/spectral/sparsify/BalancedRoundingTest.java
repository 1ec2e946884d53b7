package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.EdgeList;
import spectral.linalg.Vectors;
import spectral.testing.Jobs;

class BalancedRoundingTest {
    private static final int SIDE = 12;
    private static final int DRAWS = 2000;

    /** A two-sided graph has no odd trail that closes, so each of the four bits leaves at most one edge over at a node. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachEdgeKeepsItsProbabilityAndEachNodeItsShare(boolean inOrder) {
        double[] probabilities = new Random(1)
                .ints(SIDE * SIDE, 0, 17)
                .mapToDouble(parts -> parts / 16.0)
                .toArray();
        int[] kept = new int[probabilities.length];

        Jobs.call(job -> {
            EdgeList edges = new EdgeList(job.arena());
            IntStream.range(0, probabilities.length).forEach(edge -> edges.add(edge / SIDE, SIDE + edge % SIDE, 1));
            for (int seed = 0; seed < DRAWS; seed++) {
                BalancedRounding rounding =
                        new BalancedRounding(job, 2 * SIDE, edges, edge -> probabilities[(int) edge], inOrder, seed);
                double[] surplus = new double[2 * SIDE];
                for (int edge = 0; edge < probabilities.length; edge++) {
                    int keeps = rounding.keeps(edge) ? 1 : 0;
                    kept[edge] += keeps;
                    surplus[edges.source(edge)] += keeps - probabilities[edge];
                    surplus[edges.target(edge)] += keeps - probabilities[edge];
                }
                assertThat(Vectors.largestSize(surplus)).isLessThan(1);
            }
            return kept;
        });

        // By Hoeffding's inequality, one of the edges strays so far with a probability below 1e-3.
        for (int edge = 0; edge < probabilities.length; edge++) {
            assertThat((double) kept[edge] / DRAWS).isCloseTo(probabilities[edge], within(0.057));
        }
    }
}
