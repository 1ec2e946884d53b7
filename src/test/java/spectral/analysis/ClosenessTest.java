package spectral.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

class ClosenessTest {
    static Stream<Named<TestGraph>> large() {
        return Stream.of(
                named("grid", Graphs.grid(20, 30)),
                named("path", Graphs.grid(1, 600)),
                named(
                        "cliques",
                        Graphs.cliqueChain(20, 1, 1, IntStream.range(1, 30).toArray())),
                named("sparse and weighted", Graphs.random(600, 0.02, 2, 1)),
                named("star", Graphs.star(600)));
    }

    @Test
    void closedFormsHoldInEachComponent() {
        Closeness found = of(Graphs.grid(1, 40).beside(Graphs.complete(25).times(4)), 0.1, 1);
        assertThat(found.kirchhoffIndex()).isCloseTo((40.0 * 40 * 40 - 40) / 6 + 24 / 4.0, within(1e-6));
        assertThat(found.scores()[0]).isCloseTo(2.0 / 40, within(1e-10));
        assertThat(Arrays.copyOfRange(found.scores(), 40, 65)).containsOnly(new double[] {4 * 25 / 2.0}, within(1e-8));
    }

    @ParameterizedTest
    @MethodSource("large")
    void nineteenNodesInTwentyMeetTheErrorAskedFor(TestGraph graph) {
        double[] exact = scores(graph, graph.nodeCount());
        for (double epsilon : new double[] {0.2, 0.1, 0.03, 1e-6}) {
            for (int seed = 0; seed < (epsilon < 0.1 ? 1 : 4); seed++) {
                double[] found =
                        of(graph.beside(Graphs.complete(2)), epsilon, seed).scores();
                assertThat(IntStream.range(0, exact.length)
                                .filter(node -> !(Math.abs(found[node] / exact[node] - 1) <= epsilon))
                                .count())
                        .as("misses of %s", epsilon)
                        .isLessThanOrEqualTo(exact.length / 20);
                assertThat(found[exact.length]).isCloseTo(1, within(1e-9));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 280})
    void aBridgeOfAnyWeaknessIsAllThatCounts(int cliqueSize) {
        double[] found = of(Graphs.cliqueChain(cliqueSize, 1e-40, 1, 1), 0.2, 1).scores();
        double exact = (2 * cliqueSize - 1) / (cliqueSize * 1e40);
        assertThat(found).containsOnly(new double[] {exact}, within((cliqueSize < 100 ? 1e-8 : 0.2) * exact));
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 560})
    void starsGiveTheClosenessOfTheirPairs(int members) {
        TwoSided memberships = TwoSided.random(members, 20, 3, 1, 1);
        double[] exact =
                scores(new TestGraph(members, memberships.project("COUNT").edges()), members);
        double[] found = Jobs.call(job -> Closeness.of(
                        job, memberships.build(job, "COUNT").equivalent(), memberships.nodeCount(), 0.05, 1))
                .scores();
        assertThat(IntStream.range(0, members)
                        .filter(node -> !(Math.abs(found[node] / exact[node] - 1) <= (members < 100 ? 1e-8 : 0.05)))
                        .count())
                .isLessThanOrEqualTo(members / 100);
    }

    private static Closeness of(TestGraph graph, double epsilon, long seed) {
        return Jobs.call(job -> Closeness.of(job, graph.build(job), graph.nodeCount(), epsilon, seed));
    }

    private static double[] scores(TestGraph graph, int size) {
        DenseAlgebra algebra = new DenseAlgebra(graph);
        return IntStream.range(0, size)
                .mapToDouble(u -> (size - 1)
                        / IntStream.range(0, size)
                                .mapToDouble(v -> algebra.resistance(u, v))
                                .sum())
                .toArray();
    }
}
