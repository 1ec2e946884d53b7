package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import spectral.graph.Aggregation;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.linalg.Vectors;
import spectral.operator.Similarity;
import spectral.testing.Jobs;

/** The pool against its definition, after memberships have come, risen, fallen and gone in every mixture. */
class PairPoolTest {
    private static final int MEMBERS = 14;
    private static final int GROUPS = 3;
    private static final int TRIES = 1500;
    private static final double RATE = 0.6;

    private record Step(int member, int group, double factor, double pull) {}

    @Test
    void eachPairHasItsExactWeightAndLeverageAndAUniformThreshold() {
        Random random = new Random(1);
        List<Step> steps = Stream.generate(() -> {
                    double factor = random.nextInt(5) == 0 ? 0 : random.nextDouble(0.2, random.nextInt(9) == 0 ? 9 : 1);
                    return new Step(
                            random.nextInt(MEMBERS), random.nextInt(GROUPS), factor, factor * random.nextDouble());
                })
                .limit(150)
                .toList();
        double[][] factors = new double[MEMBERS][GROUPS];
        double[][] pulls = new double[MEMBERS][GROUPS];
        for (Step step : steps) {
            factors[step.member][step.group] = step.factor;
            pulls[step.member][step.group] = step.pull;
        }
        List<Map<Long, Candidates.CandidatePair>> pools = IntStream.range(0, TRIES)
                .mapToObj(seed -> Jobs.call(job -> poolAfter(job, steps, seed)))
                .toList();

        for (int u = 0; u < MEMBERS; u++) {
            for (int v = u + 1; v < MEMBERS; v++) {
                long pair = Pairs.of(u, v);
                double weight = Vectors.dot(factors[u], factors[v]);
                double leverage = Vectors.dot(pulls[u], factors[v]) + Vectors.dot(factors[u], pulls[v]);
                List<Candidates.CandidatePair> found = pools.stream()
                        .map(pool -> pool.get(pair))
                        .filter(Objects::nonNull)
                        .toList();
                assertThat(found)
                        .allMatch(one -> Math.abs(one.weight() / weight - 1) < 1e-9
                                && Math.abs(one.leverage() / leverage - 1) < 1e-9);
                double probability = 1 - Math.exp(-RATE * leverage);
                for (double below : new double[] {probability, probability / 3}) {
                    assertThat((double) found.stream()
                                    .filter(one -> one.threshold() < below)
                                    .count())
                            .isCloseTo(TRIES * below, within(1 + 4 * Math.sqrt(TRIES * below * (1 - below))));
                }
            }
        }
    }

    private static Map<Long, Candidates.CandidatePair> poolAfter(Job job, List<Step> steps, long seed) {
        SampledEdges graph =
                new SampledEdges(job.arena(), new ChangingGraph.Kind(Aggregation.SUM, Similarity.COUNT, false));
        PairPool pool = new PairPool(job, graph, RATE, seed, new Candidates.Listener() {
            @Override
            public void pairChanged(long pair) {}

            @Override
            public void degreeChanged(int node) {}
        });
        for (Step step : steps) {
            long pair = graph.pairOf(step.member, step.group);
            graph.set(pair, 1);
            pool.set(graph.edges().find(pair), step.factor, step.pull);
        }
        Map<Long, Candidates.CandidatePair> found = new HashMap<>();
        IntStream.range(0, MEMBERS)
                .forEach(member -> pool.forEachPairAt(member, pair -> found.put(pair, pool.find(pair))));
        return found;
    }
}
