package spectral.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.bench.GeneratedGraphs;
import spectral.graph.Pairs;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;
import spectral.testing.TwoSided;

@Timeout(120)
class FollowerTest {
    @ParameterizedTest
    @ValueSource(strings = {"sketch", "bundle", "resistance"})
    void theDifferencesAddUpToASparsifierUnderChurn(String method) {
        try (Followed graph = new Followed(method, SamplingEffort.RESERVE, Graphs.random(200, 0.7, 1, 1))) {
            Random random = new Random(1);
            List<Long> ids = new ArrayList<>(graph.edges.keySet());
            for (int step = 1; step <= 6000; step++) {
                int source = random.nextInt(200);
                graph.delete(ids.set(
                        random.nextInt(ids.size()),
                        graph.insert(source, (source + 1 + random.nextInt(199)) % 200, random.nextDouble(0.1, 1))));
                graph.round(true);
                if (step % 1500 == 0) {
                    graph.finish();
                    assertThat(graph.epsilon()).isLessThan(0.5);
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sketch", "bundle", "resistance"})
    void anOrdinaryChangeMakesFewDifferencesAndNoDecode(String method) {
        try (Followed graph = new Followed(method, SamplingEffort.LEAN, groups(3000))) {
            Random random = new Random(1);
            int differences = 0;
            for (int step = 0; step < 100; step++) {
                int node = random.nextInt(2999);
                graph.insert(node, node + 1, 1);
                differences += graph.round(false);
                long heavy = graph.insert(node, node + 1, 20);
                differences += graph.round(false);
                graph.insert(node, 3000 + step, 1);
                differences += graph.round(false);
                graph.delete(step % 2 == 0 ? heavy : 31L * step);
                differences += graph.round(false);
                assertThat(graph.follower.trustedChanges()).isEqualTo(graph.follower.changes());
            }
            assertThat(graph.follower.decodes()).isLessThanOrEqualTo(1);
            // All of it is some 30,000 edges.
            assertThat(differences / 400.0).isBetween(0.5, 60.0);
        }
    }

    @Test
    void growthRewritesOnlyTheWeightsThatLagMost() {
        try (Followed graph = new Followed("sketch", SamplingEffort.LEAN, Graphs.random(300, 0.35, 1, 1))) {
            Random random = new Random(1);
            int differences = 0;
            for (int step = 0; step < 5000; step++) {
                int source = random.nextInt(300);
                graph.insert(source, (source + 1 + random.nextInt(299)) % 300, random.nextDouble(0.1, 1));
                differences += graph.round(false);
            }

            assertThat(differences / 5000.0).isLessThan(2.5);
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    @Test
    void halvingAllWeightsWritesEachKeptEdgeAboutOnce() {
        try (Followed graph = new Followed("sketch", SamplingEffort.LEAN, Graphs.random(300, 0.5, 1, 1))) {
            graph.edges.replaceAll((id, edge) -> {
                graph.change(id, edge.source(), edge.target(), edge.weight(), edge.weight() / 2);
                return new Edge(edge.source(), edge.target(), edge.weight() / 2);
            });
            int differences = 0;
            do {
                differences += graph.round(true);
            } while (graph.follower.isRedrawing());

            assertThat(differences).isLessThan((int) (1.2 * graph.live.edgeCount()));
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    @Test
    void aNodeThatLosesMostOfItsEdgesIsMendedWithNoDecode() {
        try (Followed graph = new Followed("sketch", SamplingEffort.RESERVE, Graphs.complete(300))) {
            graph.idsOf(edge -> edge.source() == 7 && edge.target() > 12).forEach(graph::delete);
            graph.round(false);
            assertThat(graph.follower.trustedChanges()).isEqualTo(graph.follower.changes());
            assertThat(graph.follower.isRedrawing()).isFalse();
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    @Test
    void aPairThatGrowsByManyLightRelationshipsKeepsItsWeight() {
        try (Followed graph = new Followed("sketch", SamplingEffort.RESERVE, Graphs.complete(150))) {
            for (int pair = 0; pair < 10; pair++) {
                for (int count = 0; count < 2000; count++) {
                    graph.insert(2 * pair, 2 * pair + 1, 1);
                }
                graph.round(false);
                assertThat(graph.live.weight(Pairs.of(2 * pair, 2 * pair + 1))).isCloseTo(2001, withinPercentage(8));
            }
            assertThat(graph.follower.decodes()).isOne();
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    @Test
    void scatteredDeletesAreTrustedAndAWornCutIsNot() {
        TestGraph groups = groups(6000);
        try (Followed graph = new Followed("sketch", SamplingEffort.LEAN, groups)) {
            List<Long> cut = graph.idsOf(edge -> edge.source() < 200 != edge.target() < 200);
            graph.idsOf(edge -> edge.source() >= 200 && edge.target() >= 200).stream()
                    .filter(id -> id % 29 == 0)
                    .forEach(graph::delete);
            graph.round(false);
            assertThat(graph.follower.trustedChanges()).isEqualTo(graph.follower.changes());
            cut.subList(5, cut.size()).forEach(graph::delete);
            graph.round(false);
            assertThat(graph.follower.trustedChanges()).isLessThan(graph.follower.changes());
            graph.finish();
            assertThat(graph.follower.trustedChanges()).isEqualTo(graph.follower.changes());
            assertThat(graph.idsOf(edge -> edge.source() < 200 != edge.target() < 200))
                    .hasSize(5)
                    .map(graph.edges::get)
                    .allMatch(edge -> graph.live.weight(Pairs.of(
                                    Math.min(edge.source(), edge.target()), Math.max(edge.source(), edge.target())))
                            > 0);
        }
    }

    @Test
    void changesDuringADecodeShowAtOnceAndOutliveIt() {
        try (Followed graph = new Followed("sketch", SamplingEffort.RESERVE, Graphs.complete(250))) {
            graph.follower.changeLevel(SamplingEffort.RESERVE.level() + 1);
            graph.round(false);
            assertThat(graph.follower.isRedrawing()).isTrue();
            // With no further prepare, the sketch stays frozen however soon the decode ends.
            graph.insert(3, 250, 2);
            graph.idsOf(edge -> edge.source() == 7 && edge.target() > 12).forEach(graph::delete);
            graph.report();
            assertThat(graph.live.weight(Pairs.of(3, 250))).isEqualTo(2);
            graph.finish();
            assertThat(graph.follower.decodes()).isEqualTo(2);
            assertThat(graph.epsilon()).isLessThan(0.5);
            Follower.Audit audit = graph.follower.newAudit();
            graph.edges.forEach(
                    (id, edge) -> audit.relationships().change(id, edge.source(), edge.target(), 0, edge.weight()));
            assertThat(audit.matches().getAsBoolean()).isTrue();
        }
    }

    @Test
    @Tag("long")
    void aDecodeUnderChurnEntersALittleEachRoundAndLeavesManyWeights() {
        try (Followed graph = new Followed("sketch", SamplingEffort.LEAN, groups(1000))) {
            Random random = new Random(1);
            List<Long> ids = new ArrayList<>(graph.edges.keySet());
            IntConsumer churn = count -> {
                for (int step = 0; step < count; step++) {
                    int at = random.nextInt(ids.size());
                    Edge edge = graph.edges.get(ids.get(at));
                    graph.delete(ids.set(at, graph.insert(edge.source(), edge.target(), random.nextDouble(0.5, 1.5))));
                }
            };
            while (!graph.follower.isRedrawing()) {
                churn.accept(50);
                graph.round(true);
            }
            churn.accept(1000);
            graph.round(false);

            IntSummaryStatistics differences = new IntSummaryStatistics();
            while (graph.follower.isRedrawing()) {
                differences.accept(graph.round(false));
            }

            assertThat(graph.follower.decodes()).isEqualTo(2);

            assertThat(differences.getMax()).isLessThan(800);
            assertThat(differences.getSum()).isLessThan(graph.live.edgeCount() * 3 / 4);
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    /** The later steps are below the 5% of all edges that would call for an embedding anyway. */
    @Test
    void theWearOfACutCountsByTheLatestEmbeddingAlsoWhereItsEdgesKeptAnOlderPart() {
        try (Followed graph = new Followed("resistance", SamplingEffort.LEAN, Graphs.cliqueChain(100, 1, 3, 2000))) {
            for (int left : new int[] {400, 40, 4}) {
                long decodes = graph.follower.decodes();
                graph.idsOf(edge -> edge.source() < 100 && edge.target() >= 100).stream()
                        .skip(left)
                        .forEach(graph::delete);
                graph.finish();

                assertThat(graph.follower.decodes()).as("at %d", left).isGreaterThan(decodes);
                assertThat(graph.epsilon()).isLessThan(0.5);
            }
        }
    }

    @Test
    void aNewGroupOfKnownMembersIsNoBridgeUntilAnUnknownOneJoins() {
        long drawn = 0;
        for (int seed = 1; seed <= 8; seed++) {
            TestGraph baskets =
                    new TestGraph(230, TwoSided.random(200, 30, 6, 0, seed).memberships());
            try (Followed graph = new Followed("COUNT", SamplingEffort.LEAN, baskets)) {
                long edges = graph.live.edgeCount();
                for (int member = 0; member < 20; member++) {
                    graph.insert(member, 230, 1);
                }
                graph.round(false);
                drawn += graph.live.edgeCount() - edges;

                graph.insert(0, 231, 1e-6);
                graph.round(false);
                for (int member = 232; member < 237; member++) {
                    graph.insert(member, 231, 1);
                }
                graph.round(false);

                assertThat(graph.follower.decodes()).isOne();
                assertThat(graph.epsilon()).isLessThan(0.5);
            }
        }
        assertThat(drawn / 8.0)
                .as("the new weight draws about eleven, and a bridge ten more")
                .isLessThan(14);
    }

    @Test
    void aGrowingHeldGraphIsThinnedToItsRoom() {
        List<Edge> memberships =
                new ArrayList<>(TwoSided.random(300, 60, 12, 0, 1).memberships());
        Collections.shuffle(memberships, new Random(1));
        try (Followed graph = new Followed("COUNT", SamplingEffort.LEAN, new TestGraph(0))) {
            for (int at = 0; at < memberships.size(); at++) {
                Edge edge = memberships.get(at);
                graph.insert(edge.source(), edge.target(), edge.weight());
                if (at % 60 == 59) {
                    graph.finish();
                }
            }
            assertThat(graph.live.edgeCount()).isLessThanOrEqualTo(12 * 300);
            assertThat(graph.epsilon()).isLessThan(0.5);
        }
    }

    @Test
    void anAllowanceHoldsWorkToATenth() {
        long second = 1_000_000_000;
        long[] now = {0};
        ProcessorAllowance allowance = new ProcessorAllowance(() -> now[0]);
        long worked = 0;
        for (; now[0] < 10_000 * second; now[0] += second) {
            if (allowance.hasCredit()) {
                allowance.spend(second);
                worked++;
            }
        }
        assertThat(worked).isBetween(1000L, 1004L);
    }

    private static TestGraph groups(int nodes) {
        spectral.demo.EdgeList list = GeneratedGraphs.groups(nodes);
        TestGraph graph = new TestGraph(nodes);
        for (int edge = 0; edge < list.edgeCount(); edge++) {
            graph.add(list.sources()[edge], list.targets()[edge], list.weights()[edge]);
        }
        return graph;
    }
}
