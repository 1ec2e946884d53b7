package spectral.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;
import spectral.sparsify.Verification;
import spectral.testing.DenseJudge;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Each projection is also built plainly, and judged by dense algebra. */
class CooccurrenceTest {
    static Stream<Arguments> cases() {
        TwoSided dominated = TwoSided.random(200, 20, 3, 0, 3).add(0, 200, 1e10).add(7, 201, 1e6);
        TwoSided identical = new TwoSided(203);
        TwoSided tied = new TwoSided(303).add(0, 302, 1).add(299, 302, 1);
        TwoSided weaklyTied = new TwoSided(303).add(0, 302, 1e-10).add(299, 302, 1e-10);
        TwoSided bothSides = new TwoSided(220);
        TwoSided lonely = TwoSided.random(200, 100, 3, 1, 4);
        Random random = new Random(1);
        for (int member = 0; member < 300; member++) {
            tied.add(member, 300 + member / 150, 1);
            weaklyTied.add(member, 300 + member / 150, 1);
            identical.add(member % 200, 200 + member % 200 % 2, 1).add(member % 200, 202, 2);
            for (int i = 0; i < 3; i++) {
                bothSides.add(member % 220, (int) Math.pow(220, random.nextDouble()), 1);
            }
        }
        return Stream.of(
                        named("baskets", TwoSided.random(250, 60, 4, 0, 1)),
                        named(
                                "the other end",
                                TwoSided.random(150, 200, 30, 1, 1).reversed()),
                        named("ten orders of magnitude", TwoSided.random(250, 12, 4, 10, 2)),
                        named("dominated groups", dominated),
                        named("groups of one", lonely),
                        named("identical members", identical),
                        named("nodes on both sides", bothSides),
                        named("huge groups tied by a small one", tied),
                        named("the same by a weak one", weaklyTied))
                .flatMap(graph ->
                        Stream.of("COUNT", "COSINE", "NEWMAN").map(similarity -> Arguments.of(graph, similarity)));
    }

    @ParameterizedTest
    @MethodSource("cases")
    @Tag("long")
    void theSparsifierIsCertifiedAndSmall(TwoSided memberships, String similarity) {
        TestGraph plain = memberships.project(similarity);
        Jobs.call(job -> {
            Cooccurrence graph = memberships.build(job, similarity);
            Sparsifier result =
                    ResistanceSparsifier.sparsify(job, graph, new SparsifyOptions(new Goal.Epsilon(0.5), true, 1));
            TestGraph kept = TestGraph.of(job, result.graph());
            double exact = DenseJudge.measure(plain, kept).epsilon();
            assertThat(result.measurement().epsilon()).isBetween(exact - 1e-9, Math.min(0.5, exact + 0.02));
            assertThat(Verification.measure(job, graph, result.graph(), 2).epsilon())
                    .isBetween(exact - 1e-9, exact + 0.005);
            assertThat((long) kept.size())
                    .isLessThanOrEqualTo(10
                            * Arrays.stream(graph.degrees())
                                    .filter(degree -> degree > 0)
                                    .count());
            assertThat(weights(plain).keySet()).containsAll(weights(kept).keySet());
            return null;
        });
    }

    @ParameterizedTest
    @MethodSource("cases")
    void listingAndPoolsHaveThePlainWeights(TwoSided memberships, String similarity) {
        Map<Long, Double> plain = weights(memberships.project(similarity));
        Jobs.call(job -> {
            Cooccurrence graph = memberships.build(job, similarity);
            assertThat(graph.list(job, plain.size() - 1)).isNull();
            Map<Long, Double> listed = weights(TestGraph.of(job, graph.list(job, plain.size())));
            Map<Long, Double> pooled = weights(
                    TestGraph.of(job, graph.pools(job, 1).draw(job, 5, 1).own()));
            assertThat(listed).hasSameSizeAs(plain);
            for (Map<Long, Double> found : List.of(listed, pooled)) {
                assertThat(found.entrySet())
                        .isNotEmpty()
                        .allMatch(pair -> Math.abs(pair.getValue() / plain.get(pair.getKey()) - 1) < 1e-9);
            }
            return null;
        });
    }

    @Test
    void aPoolIsTheGraphInExpectation() {
        TwoSided memberships = TwoSided.random(14, 4, 2, 0.5, 1).add(3, 14, 5);
        Map<Long, Double> means = new HashMap<>();
        int draws = 20_000;
        Jobs.call(1, job -> {
            Sampleable.Pools pools = memberships.build(job, "COUNT").pools(job, 1);
            for (int seed = 0; seed < draws; seed++) {
                try (Job scope = job.scope()) {
                    weights(TestGraph.of(scope, pools.draw(scope, 8, seed).graph()))
                            .forEach((pair, weight) -> means.merge(pair, weight / draws, Double::sum));
                }
            }
            return null;
        });
        weights(memberships.project("COUNT"))
                .forEach((pair, weight) -> assertThat(means.get(pair) / weight).isCloseTo(1, within(0.06)));
    }

    @Test
    void aSizeLimitIsMet() {
        TwoSided memberships = TwoSided.random(250, 60, 4, 0, 1);
        Jobs.call(job -> {
            Sparsifier result = ResistanceSparsifier.sparsify(
                    job, memberships.build(job, "COUNT"), new SparsifyOptions(new Goal.MaxEdges(1500), true, 1));
            assertThat(result.graph().edgeCount()).isBetween(1400L, 1500L);
            double exact = DenseJudge.measure(memberships.project("COUNT"), TestGraph.of(job, result.graph()))
                    .epsilon();
            assertThat(result.measurement().epsilon()).isBetween(exact, exact + 0.02);
            return null;
        });
    }

    private static Map<Long, Double> weights(TestGraph graph) {
        return graph.edges().stream()
                .collect(Collectors.toMap(edge -> Pairs.of(edge.source(), edge.target()), TestGraph.Edge::weight));
    }
}
