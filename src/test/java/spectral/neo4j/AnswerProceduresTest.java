package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;

/** The keys, errors and writes of {@code related}, {@code communities} and {@code propagate}. */
class AnswerProceduresTest {
    private final TestDatabase db = TestDatabase.emptied();

    @Test
    void relatedTakesEveryFormOfSourcesAndLeavesOutWhatTheyCannotReach() {
        String[] nodes =
                db.store(new TestGraph(7).add(0, 1, 4).add(0, 2, 1).add(2, 3, 9).add(4, 5, 1));
        assertThat(related("sourceNodes", nodes[0], "measure", "weight"))
                .containsExactly(List.of(1L, 4.0), List.of(2L, 1.0));
        assertThat(related("sourceNodes", List.of(List.of(nodes[0], 2), List.of(nodes[3], 0.5)), "measure", "WEIGHT"))
                .containsExactly(List.of(1L, 8.0), List.of(2L, 6.5));
        assertThat(related("sourceNodes", nodes[0], "measure", "WEIGHT", "normalized", true))
                .containsExactly(List.of(1L, 1.0), List.of(2L, 0.1));
        assertThat(related("sourceNodes", List.of(nodes[0], nodes[6])))
                .extracting(row -> row.get(0))
                .containsExactly(1L, 2L, 3L);
        assertThat(related("sourceNodes", nodes[0], "topK", 1)).hasSize(1);
        assertThat(related("sourceNodes", nodes[6])).isEmpty();
        assertThat((Double) related("sourceNodes", nodes[4], "dampingFactor", 0.5, "tolerance", 1e-9)
                        .get(0)
                        .get(1))
                .isCloseTo(1.0 / 3, within(1e-9));
        assertThat(
                        db.run(
                                "MATCH (n {i: 0}) CALL spectral.related.stream({relationshipTypes: 'G', sourceNodes: [n]}) YIELD node RETURN node"))
                .hasSize(3);
    }

    @Test
    void relatedNamesBadInput() {
        String[] nodes = db.store(Graphs.complete(4));
        db.run("MATCH (n {i: 3}) DETACH DELETE n");
        Map.of(
                        config(),
                        "`sourceNodes` is required",
                        config("sourceNodes", List.of()),
                        "at least one",
                        config("sourceNodes", nodes[3]),
                        "deleted",
                        config("sourceNodes", List.of(List.of(nodes[0], -1))),
                        "not negative",
                        config("sourceNodes", List.of(List.of(nodes[0], 1, 2))),
                        "[node, weight]",
                        config("sourceNodes", nodes[0], "dampingFactor", 1),
                        "below 1",
                        config("sourceNodes", nodes[0], "dampingFactor", -0.1),
                        "at least 0",
                        config("sourceNodes", nodes[0], "topK", 0),
                        "`topK`")
                .forEach((keys, words) ->
                        assertThat(db.error("related.stream", keys)).contains(words));
    }

    @Test
    void communitiesKeepTheirIdsAndWriteOnlyWhatMoved() {
        db.store(Graphs.cliqueChain(12, 1, 1, 2, 2).beside(new TestGraph(1)));
        Map<String, Object> keys = config("seedProperty", "never used before", "writeProperty", "never used before");
        assertThat(db.call("communities.write", keys).asMap())
                .containsEntry("communityCount", 3L)
                .containsEntry("propertiesWritten", 36L);
        assertThat(db.call("communities.write", keys).asMap())
                .containsEntry("nodesMoved", 0L)
                .containsEntry("propertiesWritten", 0L);

        db.run("MATCH ({i: 5})-[r:G]-() DELETE r");
        db.run("MATCH (a), (b) WHERE a.i IN [5, 36] AND 24 <= b.i < 36 CREATE (a)-[:G {w: 1}]->(b)");
        assertThat(db.call("communities.write", keys).asMap())
                .containsEntry("nodesMoved", 2L)
                .containsEntry("propertiesWritten", 2L);
        assertThat(db.number("MATCH (n) WHERE n.i IN [5, 30, 36] RETURN count(DISTINCT n.`never used before`)"))
                .isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"['tea', 'x']", "[9007199254740993, -1]", "[true, false]"})
    void labelsKeepTheirTypeAndAComponentWithoutAnyGetsNone(String labels) {
        db.store(Graphs.cliqueChain(6, 1, 1, 1).beside(Graphs.complete(3)));
        db.run("MATCH (n) SET n.guess = 'stale', n.known = CASE n.i WHEN 0 THEN %s[0] WHEN 11 THEN %s[1] END"
                .formatted(labels, labels));
        assertThat(db.call(
                                "propagate.write",
                                config("seedProperty", "known", "writeProperty", "guess", "confidenceProperty", "sure"))
                        .asMap())
                .containsAllEntriesOf(map(
                        "labelCount",
                        2L,
                        "nodesKnown",
                        2L,
                        "nodesLabelled",
                        10L,
                        "nodesLeftOut",
                        3L,
                        "propertiesWritten",
                        24L));
        assertThat(db.run(
                        "CALL spectral.propagate.stream($keys) YIELD node, label, confidence RETURN CASE WHEN node.i < 12 THEN label = "
                                + labels
                                + "[node.i / 6] AND node.guess = label AND node.sure = confidence AND confidence > 0.5"
                                + " ELSE coalesce(label, confidence, node.guess, node.sure) IS NULL END",
                        "keys",
                        config("seedProperty", "known")))
                .hasSize(15)
                .allMatch(row -> row.get(0).asBoolean());
    }

    @Test
    void propagateNamesBadInputAndWritesNothing() {
        db.store(NamedGraphs.path(1002));
        db.run("MATCH (n) SET n.mixed = ['a', 1][n.i], n.half = 0.5, n.fine = n.i % 2 CREATE ({elsewhere: 1})");
        Map.of(
                        map(),
                        "`seedProperty` is required",
                        map("seedProperty", "mixed"),
                        "of one type",
                        map("seedProperty", "half"),
                        "toInteger()",
                        map("seedProperty", "i"),
                        "more than 1000",
                        map("seedProperty", "elsewhere"),
                        "None of the graph's",
                        map("seedProperty", "fine", "writeProperty", "fine"),
                        "never changed",
                        map("seedProperty", "fine", "confidenceProperty", "fine"),
                        "`confidenceProperty`",
                        map("seedProperty", "fine", "dampingFactor", 1),
                        "below 1")
                .forEach((own, words) -> {
                    Map<String, Object> keys = config("writeProperty", "guess");
                    keys.putAll(own);
                    assertThat(db.error("propagate.write", keys)).contains(words);
                });
        assertThat(db.number("MATCH (n) RETURN count(n.guess) + sum(n.fine)")).isEqualTo(501);
    }

    private List<List<Object>> related(Object... entries) {
        return db
                .run(
                        "CALL spectral.related.stream($keys) YIELD node, score RETURN [node.i, score]",
                        "keys",
                        config(entries))
                .stream()
                .map(row -> row.get(0).asList())
                .toList();
    }
}
