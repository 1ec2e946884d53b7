package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.DoubleRange;
import spectral.graph.EdgeList;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

class SparsifyPropertiesTest {
    @Property(tries = 150, seed = "1", shrinking = ShrinkingMode.OFF)
    void theReportedEpsilonIsTrueOnChimeras(
            @ForAll long seed, @ForAll @DoubleRange(min = 0.2, max = 0.9) double epsilon) {
        TestGraph graph = Graphs.chimera(seed);
        Assume.that(graph.size() > 0);
        Sparsified result = Sparsified.of(graph, epsilon, seed);
        assertThat(result.measurement().epsilon()).isLessThanOrEqualTo(epsilon);
        ResistanceSparsifierTest.assertTrueAndTight(result.measurement(), DenseJudge.measure(graph, result.kept()));
    }

    @Property(tries = 80, seed = "2", shrinking = ShrinkingMode.OFF)
    void verificationBracketsAnyReweightedSubgraph(@ForAll long seed) {
        TestGraph graph = Graphs.chimera(seed);
        Random random = new Random(seed);
        double share = 0.2 + random.nextDouble();
        double spread = random.nextDouble();
        TestGraph candidate = new TestGraph(graph.nodeCount());
        graph.edges().stream()
                .filter(edge -> random.nextDouble() < share)
                .forEach(edge -> candidate.add(
                        edge.source(), edge.target(), edge.weight() * Math.exp(spread * random.nextGaussian())));
        Assume.that(candidate.size() > 0);
        Measurement exact = DenseJudge.measure(graph, candidate);
        Measurement reported = verify(graph, candidate);
        assertThat(reported.lambdaMin()).isBetween(0.997 * exact.lambdaMin() - 1e-9, exact.lambdaMin() + 1e-9);
        assertThat(reported.lambdaMax()).isBetween(exact.lambdaMax() - 1e-9, 1.003 * exact.lambdaMax());
    }

    @Example
    void verificationKnowsSplitsJoinsAndScales() {
        TestGraph apart = Graphs.complete(200).beside(Graphs.complete(5));
        TestGraph joined = apart.times(1).add(0, 201, 1e-9);
        assertThat(verify(apart, apart).epsilon()).isBetween(0.0, 1e-9);
        assertThat(verify(apart, apart.times(1e30)).lambdaMin()).isBetween(0.999999e30, 1e30);
        assertThat(verify(joined, apart).lambdaMin()).isZero();
        assertThat(verify(joined, apart).lambdaMax()).isBetween(1.0, 1.002);
        assertThat(verify(apart, joined).lambdaMin()).isBetween(0.998, 1.0);
        assertThat(verify(apart, joined).lambdaMax()).isInfinite();
        assertThatObject(verify(apart, new TestGraph(205))).isEqualTo(new Measurement(0, 0));
        assertThatObject(verify(apart, new TestGraph(205).add(0, 201, 1)))
                .isEqualTo(new Measurement(0, Double.POSITIVE_INFINITY));
    }

    @Property
    void roundingKeepsEachEdgesProbabilityAndEachNodesCount(@ForAll boolean inOrder) {
        TestGraph graph = Graphs.random(60, 1, 1.5, 1);
        Collections.shuffle(graph.edges(), new Random(1));
        int rounds = 2000;
        int[] timesKept = new int[graph.size()];
        Jobs.call(job -> {
            EdgeList edges = new EdgeList(job.arena());
            graph.edges().forEach(edge -> edges.add(edge.source(), edge.target(), edge.weight()));
            double squaredMisses = 0;
            for (int seed = 0; seed < rounds; seed++) {
                BalancedRounding rounding =
                        new BalancedRounding(job, 60, edges, edges::weight, inOrder, 1_000_003L * seed);
                double[] misses = new double[60];
                for (int edge = 0; edge < graph.size(); edge++) {
                    int kept = rounding.keeps(edge) ? 1 : 0;
                    timesKept[edge] += kept;
                    misses[edges.source(edge)] += kept - edges.weight(edge);
                    misses[edges.target(edge)] += kept - edges.weight(edge);
                }
                squaredMisses += Arrays.stream(misses).map(miss -> miss * miss).sum();
            }
            // Independent draws would have a variance of about 8 at each node.
            return assertThat(squaredMisses / (60 * rounds)).isLessThan(0.5);
        });
        for (int edge = 0; edge < graph.size(); edge++) {
            // Hoeffding: each edge misses this with probability below 2·exp(−2·2000·0.06²), about 1e-6.
            assertThat(Math.abs(timesKept[edge] / (double) rounds
                            - graph.edges().get(edge).weight()))
                    .isLessThan(0.06);
        }
    }

    private static Measurement verify(TestGraph graph, TestGraph candidate) {
        return Jobs.call(job -> Verification.measure(job, graph.build(job), candidate.build(job), 1));
    }
}
