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

    /** So long a list is linked in two lanes, and each node on the right has edges in both. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLanesOfALongListShareTheirNodes(boolean inOrder) {
        int side = 1100;
        int[] sixteenths = new Random(1).ints(side * side, 0, 17).toArray();
        double[] surplus = new double[2 * side];
        double[] surplusByProbability = new double[17];

        Jobs.run(job -> {
            EdgeList edges = new EdgeList(job.arena());
            IntStream.range(0, sixteenths.length).forEach(edge -> edges.add(edge / side, side + edge % side, 1));
            BalancedRounding rounding =
                    new BalancedRounding(job, 2 * side, edges, edge -> sixteenths[(int) edge] / 16.0, inOrder, 1);
            for (int edge = 0; edge < sixteenths.length; edge++) {
                double over = (rounding.keeps(edge) ? 1 : 0) - sixteenths[edge] / 16.0;
                surplus[edges.source(edge)] += over;
                surplus[edges.target(edge)] += over;
                surplusByProbability[sixteenths[edge]] += over;
            }
        });

        assertThat(Vectors.largestSize(surplus)).isLessThan(1);
        // Five standard deviations of independent draws.
        assertThat(Vectors.largestSize(surplusByProbability)).isLessThan(2.5 * Math.sqrt(sixteenths.length / 17.0));
    }
}
