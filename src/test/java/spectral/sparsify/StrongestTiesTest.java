package spectral.sparsify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import spectral.graph.Job;
import spectral.operator.StoredOperator;
import spectral.operator.WithNeighbourhoods;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

class StrongestTiesTest {
    private static final List<String> SIMILARITIES = List.of("COUNT", "COSINE", "NEWMAN");

    @Property(tries = 30, seed = "1")
    void aStoredGraphsAreThePlainOnesAndAreAllKept(@ForAll long seed) {
        Random random = new Random(seed);
        // Equal weights, a hub, and nodes with a single edge.
        TestGraph graph = Graphs.random(40 + random.nextInt(60), 0.8, random.nextInt(3), seed)
                .beside(Graphs.star(30))
                .add(0, 1, 2);
        check(graph, job -> new StoredOperator(graph.build(job)), 1 + random.nextInt(12), seed);
    }

    @Property(tries = 45, seed = "1")
    void aCooccurrenceGraphsAreThePlainOnesAndAreAllKept(@ForAll long seed) {
        Random random = new Random(seed);
        // Few groups make large ones, which are searched and not added up.
        TwoSided memberships = TwoSided.random(
                100 + random.nextInt(120), 2 + random.nextInt(40), 1 + random.nextInt(4), 2 * random.nextInt(2), seed);
        String similarity = SIMILARITIES.get(random.nextInt(3));
        check(memberships.project(similarity), job -> memberships.build(job, similarity), 1 + random.nextInt(12), seed);
    }

    @Example
    void aHugeGroupOfEqualsIsNotGoneThroughForEachMember() {
        TwoSided memberships = new TwoSided(300_002);
        IntStream.range(0, 300_000)
                .forEach(member -> memberships.add(member, 300_000, 1).add(member, 300_001, 1));
        // Its 45 billion pairs would take minutes. Everyone chooses the three lowest nodes, and those choose the fourth
        // too.
        assertThat(Jobs.<Long>call(job -> StrongestTies.of(job, memberships.build(job, "COUNT"), 3)
                        .edgeCount()))
                .isEqualTo(3L * (300_000 - 3) + 3);
    }

    private static void check(TestGraph plain, Function<Job, WithNeighbourhoods> build, int k, long seed) {
        double[][] weights = new double[plain.nodeCount()][plain.nodeCount()];
        for (TestGraph.Edge edge : plain.edges()) {
            weights[edge.source()][edge.target()] += edge.weight();
            weights[edge.target()][edge.source()] += edge.weight();
        }
        Set<List<Integer>> expected = new HashSet<>();
        for (int node = 0; node < weights.length; node++) {
            int own = node;
            IntStream.range(0, weights.length)
                    .filter(other -> weights[own][other] > 0)
                    .boxed()
                    .sorted(Comparator.comparing(other -> -(float) weights[own][other]))
                    .limit(k)
                    .forEach(other -> expected.add(List.of(Math.min(own, other), Math.max(own, other))));
        }
        Jobs.call(job -> {
            WithNeighbourhoods graph = build.apply(job);
            TestGraph ties = TestGraph.of(job, StrongestTies.of(job, graph, k));
            assertThat(pairs(ties)).isEqualTo(expected);
            assertThat(ties.edges())
                    .allSatisfy(edge -> assertThat(edge.weight())
                            .isCloseTo(weights[edge.source()][edge.target()], withinPercentage(1e-9)));
            Goal goal =
                    seed % 2 == 0 ? new Goal.Epsilon(0.6) : new Goal.MaxEdges(expected.size() + 2L * weights.length);
            Sparsifier result =
                    ResistanceSparsifier.keepingStrongest(job, graph, k, new SparsifyOptions(goal, true, seed));
            TestGraph kept = TestGraph.of(job, result.graph());
            assertThat(pairs(kept)).containsAll(expected);
            assertThat(result.measurement().epsilon())
                    .isGreaterThan(DenseJudge.measure(plain, kept).epsilon() - 1e-9);
            assertThat(
                            goal instanceof Goal.MaxEdges size
                                    ? kept.size() <= size.edges()
                                    : result.measurement().epsilon() <= 0.6)
                    .isTrue();
            return null;
        });
    }

    private static Set<List<Integer>> pairs(TestGraph graph) {
        return graph.edges().stream()
                .map(edge -> List.of(edge.source(), edge.target()))
                .collect(Collectors.toSet());
    }
}
