package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;

/** Uneven labels, ties, ids that are in use and extreme weights, from the store and from a live graph. */
@Timeout(240)
class AnswerEdgeCasesTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @Test
    void theLabelWithMoreKnownNodesKeepsToItsOwnSide() {
        db.store(Graphs.complete(3).beside(Graphs.complete(3)).add(2, 3, 1));
        db.run("MATCH (n) SET n.known = ['a', 'a', null, null, null, 'b'][n.i]");
        assertThat(propagated("label")).containsExactly("a", "a", "a", "b", "b", "b");
    }

    @Test
    void theLabelOfMostNeighboursWinsOverOneThatIsKnownOnce() {
        db.store(new TestGraph(5)
                .add(4, 0, 1)
                .add(4, 1, 1)
                .add(4, 2, 1)
                .add(4, 3, 1)
                .add(3, 0, 1));
        db.run("MATCH (n) SET n.known = ['a', 'a', 'a', 'b'][n.i]");
        assertThat(propagated("label")).endsWith("a");
        assertThat(propagated("label", "balanced", false)).endsWith("a");
    }

    @Test
    void aNegligibleTieDecidesNothing() {
        db.store(new TestGraph(3).add(0, 2, 1e-9).add(1, 2, 1));
        db.run("MATCH (n) SET n.known = ['a', 'b'][n.i]");
        assertThat(propagated("label")).containsExactly("a", "b", "b");
        assertThat((Double) propagated("confidence").get(2)).isGreaterThan(0.99);
    }

    @Test
    void aNodeTooFarFromAllKnownOnesHasALabelAndNoConfidence() {
        db.store(NamedGraphs.path(201));
        db.run("MATCH (n) SET n.sure = 1, n.known = CASE n.i WHEN 0 THEN 'a' WHEN 200 THEN 'b' END");
        assertThat(propagated("confidence", "dampingFactor", 0.001).get(100)).isNull();
        db.call(
                "propagate.write",
                config(
                        "seedProperty",
                        "known",
                        "dampingFactor",
                        0.001,
                        "writeProperty",
                        "guess",
                        "confidenceProperty",
                        "sure"));
        assertThat(db.number("MATCH (n) RETURN count(n.guess)")).isEqualTo(201);
        assertThat(db.number("MATCH (n {i: 100}) RETURN count(n.sure)")).isZero();
    }

    @Test
    void aNewCommunityAvoidsTheIdsOfNodesOutsideTheLabels() {
        db.store(new TestGraph(4).add(0, 1, 1).add(2, 3, 1));
        db.run("MATCH (n) WHERE n.i < 2 SET n.c = 0");
        db.run("CREATE (:Other {c: 1})");
        db.call("communities.write", config("nodeLabels", "N", "seedProperty", "c", "writeProperty", "c"));
        assertThat(db.number("MATCH (n) RETURN count(DISTINCT n.c)")).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"COSINE", "NEWMAN", "COUNT", "plain"})
    void aLiveGraphBreaksTiesAsAOneOffCallDoes(String kind) {
        TestGraph memberships = new TestGraph(105)
                .add(0, 103, 1)
                .add(1, 103, 1)
                .add(1, 104, 1)
                .add(2, 103, 3)
                .add(2, 104, 3);
        Random random = new Random(1);
        IntStream.range(0, 300)
                .forEach(i -> memberships.add(
                        3 + random.nextInt(60), 63 + random.nextInt(40), kind.equals("plain") ? 0.1 : 1));
        String[] nodes = db.store(memberships);
        Map<String, Object> keys = start(kind);
        for (int source = 0; source < 63; source++) {
            for (int topK : new int[] {1, 10}) {
                Map<String, Object> question = map("sourceNodes", nodes[source], "measure", "WEIGHT", "topK", topK);
                assertThat(related(map("maintained", "s"), question).keySet())
                        .containsExactlyElementsOf(related(keys, question).keySet());
            }
        }
    }

    @Test
    void nodesWithEqualPageRankComeByTheirIds() {
        String[] nodes = db.store(Graphs.complete(300).times(0.1));
        Map<String, Object> keys = start("plain");
        List<Object> lowest = db.rows("MATCH (n) WHERE n.i <> 7 RETURN n.i AS i ORDER BY id(n) LIMIT 10").stream()
                .map(row -> row.get("i"))
                .toList();
        for (Map<String, Object> graph : List.of(keys, map("maintained", "s"))) {
            assertThat(related(graph, map("sourceNodes", nodes[7], "dampingFactor", 0.1, "tolerance", 0.5))
                            .keySet())
                    .containsExactlyElementsOf(lowest);
        }
    }

    @Test
    void sourcesOfAnyWeightGiveTheirScoresOrAClearError() {
        String[] nodes =
                db.store(new TestGraph(4).add(0, 1, 1e-10).add(1, 2, 1e-10).add(2, 3, 4));
        for (Map<String, Object> graph : List.of(start("plain"), map("maintained", "s"))) {
            for (double weight : new double[] {1e308, 1e-320}) {
                List<?> twice = List.of(List.of(nodes[0], weight), List.of(nodes[0], weight));
                assertSame(
                        related(graph, map("sourceNodes", twice, "topK", 2, "tolerance", 1e-7)),
                        related(graph, map("sourceNodes", nodes[0], "topK", 2, "tolerance", 1e-7)));
            }
            assertSame(
                    related(
                            graph,
                            map(
                                    "sourceNodes",
                                    List.of(List.of(nodes[0], 1e308), List.of(nodes[0], 1e308)),
                                    "measure",
                                    "WEIGHT")),
                    Map.of(1L, 2e298));
            for (List<?> source : List.of(List.of(nodes[3], 1e308), List.of(nodes[0], 1e-320))) {
                assertThatThrownBy(() -> related(graph, map("sourceNodes", List.of(source), "measure", "WEIGHT")))
                        .hasMessageContaining("floating point");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "COSINE, 1e160",
        "COSINE, 1e-170",
        "COSINE, 1e200",
        "COUNT, 1e160",
        "NEWMAN, 1e-160",
        "plain, 1e200",
        "plain, 1e-200"
    })
    void oneExtremeWeightLeavesALiveGraphAnsweringAsAOneOffCallDoes(String kind, double weight) {
        TestGraph memberships = new TestGraph(41);
        Random random = new Random(1);
        IntStream.range(0, 150)
                .forEach(i -> memberships.add(random.nextInt(25), 25 + random.nextInt(15), 1 + random.nextDouble()));
        String[] nodes = db.store(memberships);
        Map<String, Object> keys = start(kind);
        for (int member : new int[] {0, 40}) {
            db.run(
                    "MATCH (a {i: $member}), (b {i: 30}) CREATE (a)-[:G {w: $w, extreme: true}]->(b)",
                    "member",
                    member,
                    "w",
                    weight);
            assertThat(db.run("CALL spectral.maintain.await('s')").get(0).asMap())
                    .containsEntry("rebuilds", 0L);
            for (int source : new int[] {member, 1, 2}) {
                Map<String, Object> question = map("sourceNodes", nodes[source], "measure", "WEIGHT", "topK", 50);
                assertSame(related(map("maintained", "s"), question), related(keys, question));
            }
            db.run("MATCH ()-[r:G {extreme: true}]->() DELETE r");
        }
    }

    private static void assertSame(Map<Object, Double> found, Map<Object, Double> expected) {
        assertThat(found.keySet()).isNotEmpty().isEqualTo(expected.keySet());
        expected.forEach((node, score) -> assertThat(found.get(node) / score).isCloseTo(1, within(1e-6)));
    }

    /** Returns the keys of a one-off call on the same graph. */
    private Map<String, Object> start(String kind) {
        Object[] entries =
                kind.equals("plain") ? new Object[0] : new Object[] {"cooccurrence", "SOURCE", "similarity", kind};
        Map<String, Object> keys = config(entries);
        keys.put("method", "resistance");
        db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys);
        return config(entries);
    }

    private Map<Object, Double> related(Map<String, Object> graph, Map<String, Object> question) {
        Map<String, Object> keys = new HashMap<>(graph);
        keys.putAll(question);
        Map<Object, Double> scores = new LinkedHashMap<>();
        db.run("CALL spectral.related.stream($keys) YIELD node, score RETURN node.i, score", "keys", keys)
                .forEach(row -> scores.put(row.get(0).asLong(), row.get(1).asDouble()));
        return scores;
    }

    private List<Object> propagated(String column, Object... entries) {
        Map<String, Object> keys = config(entries);
        keys.put("seedProperty", "known");
        return db
                .run(
                        "CALL spectral.propagate.stream($keys) YIELD node, label, confidence RETURN label, confidence ORDER BY node.i",
                        "keys",
                        keys)
                .stream()
                .map(row -> row.get(column).asObject())
                .toList();
    }
}
