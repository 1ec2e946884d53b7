package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;

class StrongestTiesProceduresTest {
    private final TestDatabase db = TestDatabase.emptied();

    @Test
    void theOriginalWeightsGiveEachNodesTopAndTheOthersItsCuts() {
        TestGraph graph = Graphs.random(90, 1, 1, 1);
        db.store(graph);
        Record summary = db.call(
                "sparsify.write",
                config("topK", 4, "writeRelationshipType", "H", "originalWeightProperty", "own", "randomSeed", 1));
        String top =
                "MATCH (n:N) CALL (n) { MATCH (n)-[r:%s]-(m) RETURN m.i AS other, r.%s AS w ORDER BY w DESC LIMIT 4 } RETURN n.i, other, w ORDER BY n.i, other";

        assertThat(db.rows(top.formatted("H", "own"))).hasSize(360).isEqualTo(db.rows(top.formatted("G", "w")));
        assertThat(DenseJudge.measure(graph, db.read(90, "H", "weight")).epsilon())
                .isBetween(0.3, summary.get("epsilon").asDouble());
    }

    @ParameterizedTest
    @CsvSource({"resistance, false", "resistance, true", "sketch, false", "bundle, false"})
    void theStreamGivesTheOriginalWeight(String method, boolean signed) {
        db.store(signed ? SignedJudge.factions(50) : Graphs.random(50, 1, 1, 1));
        assertThat(db.run(
                        "CALL spectral.sparsify.stream($keys) YIELD source, target, originalWeight MATCH (source)-[r:G]-(target) RETURN r.w = originalWeight",
                        "keys",
                        config("method", method, "signed", signed)))
                .hasSizeGreaterThan(49)
                .allMatch(row -> row.get(0).asBoolean());
        assertThat(db.call("sparsify.stream", config("method", "streaming", "relationshipWeightProperty", null))
                        .get("originalWeight")
                        .isNull())
                .isTrue();
    }

    @Test
    void badInputNamesItsCureAndWritesNothing() {
        db.store(Graphs.random(40, 1, 1, 1));
        Map.of(
                        map("topK", 0), "`topK` is 0",
                        map("topK", 10, "maxRelationships", 100), "Lower `topK`",
                        map("topK", 3, "method", "sketch"), "'resistance'",
                        map("topK", 3, "signed", true), "abs()",
                        map("originalWeightProperty", "weight"), "`writeProperty`",
                        map("originalWeightProperty", "own", "method", "streaming"), "'resistance'")
                .forEach((keys, words) -> {
                    keys.putAll(config("writeRelationshipType", "H"));
                    assertThat(db.error("sparsify.write", keys)).contains(words);
                });
        assertThat(db.errorOf("CALL spectral.maintain.start('s', $keys)", "keys", config("topK", 3)))
                .contains("spectral.related", "'WEIGHT'");
        assertThat(db.count("H")).isZero();
    }

    @Test
    void theViewIsTheSparsifierOnCopiesOfTheNodes() {
        db.store(Graphs.random(110, 1, 1, 1));
        Map<String, Object> keys = config("randomSeed", 1);
        Record view = db.call("sparsify.view", keys);
        Map<String, Integer> numbers = new HashMap<>();
        view.get("nodes").asList(Value::asNode).forEach(node -> {
            assertThat(node.labels()).containsExactly("N");
            assertThat(node.elementId()).startsWith("-");
            numbers.put(node.elementId(), node.get("i").asInt());
        });

        assertThat(view.get("relationships").asList(Value::asRelationship))
                .extracting(edge -> new TestGraph.Edge(
                        numbers.get(edge.startNodeElementId()),
                        numbers.get(edge.endNodeElementId()),
                        edge.get("weight").asDouble()))
                .containsExactlyInAnyOrderElementsOf(
                        db.stream(110, config("randomSeed", 1, "topK", 1)).edges());
        assertThat(db.error("sparsify.view", config("epsilon", 1e-9))).contains("5995 edges", "`maxRelationships`");
    }

    @Test
    void theViewGivesUpTheHeaviestTiesIfOnlyTheyOverfillIt() {
        db.store(Graphs.random(645, 0.3, 0, 1));

        assertThat(db.error("sparsify.view", config("randomSeed", 1, "topK", 1)))
                .contains("`maxRelationships`");
        assertThat(db.call("sparsify.view", config("randomSeed", 1))
                        .get("relationships")
                        .size())
                .isEqualTo(db.call("sparsify.stats", config("randomSeed", 1))
                        .get("keptCount")
                        .asInt());
    }
}
