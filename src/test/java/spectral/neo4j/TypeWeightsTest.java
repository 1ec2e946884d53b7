package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.Graphs;

@Timeout(240)
class TypeWeightsTest {
    private static final Map<String, Object> WEIGHTS = Map.of("ALLY", 2.5, "LATER", 10, "OFF", 0);
    private static final String TIES =
            "MATCH (n:N {i: 0}) CALL spectral.related.stream($keys) YIELD source, node, score WHERE source = n RETURN score ORDER BY node.i";

    private final TestDatabase db = TestDatabase.emptied();

    @BeforeEach
    void store() {
        db.store(Graphs.star(3).times(2));
        db.run(
                "MATCH (a {i: 0}), (b {i: 1}) CREATE (b)-[:ALLY {w: 4}]->(a), (a)-[:OFF {w: 100}]->(b), (a)-[:LATER {w: 0}]->(b)");
    }

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @Test
    void eachWeightIsMultipliedBeforeTheyMerge() {
        assertThat(ties(keys())).containsExactly(12.0, 2.0, 2.0);
        assertThat(ties(keys("aggregation", "MAX"))).containsExactly(10.0, 2.0, 2.0);
        assertThat(ties(keys("relationshipTypes", "*", "relationshipWeightProperty", null)))
                .containsExactly(13.5, 1.0, 1.0);
        assertThat(db.run(
                                "CALL spectral.sparsify.stream($keys) YIELD weight RETURN sum(weight)",
                                "keys",
                                keys("method", "streaming"))
                        .get(0)
                        .get(0)
                        .asDouble())
                .isCloseTo(16, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"resistance", "sketch", "bundle"})
    void aMaintainedGraphWeighsEveryChange(String method) {
        db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys("method", method));
        db.run("MATCH (a {i: 0}), (b {i: 2}) CREATE (a)-[:LATER {w: 3}]->(b), (a)-[:ALLY {w: 2}]->(b)");
        db.run("MATCH ()-[r:ALLY {w: 4}]->() DELETE r");
        db.run("MATCH ()-[r:LATER {w: 3}]->() SET r.w = 5");
        db.run("CALL spectral.maintain.await('s')");
        assertThat(ties(map("maintained", "s", "full", method.equals("resistance"))))
                .usingComparatorForType(Comparator.comparingLong((Double tie) -> Math.round(1e6 * tie)), Double.class)
                .containsExactly(2.0, 57.0, 2.0);
        assertThat(db.run("CALL spectral.maintain.audit('s')")
                        .get(0)
                        .get("exact")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void badWeightsNameTheirCure() {
        assertThat(db.error("communities.stats", keys("typeWeights", Map.of("ALLY", -1))))
                .contains("'ALLY'", "at least 0");
        assertThat(db.error("communities.stats", keys("typeWeights", 2))).contains("a map");
        assertThat(db.error("communities.stats", config("typeWeights", WEIGHTS)))
                .contains("`ALLY`", "not read");
        assertThat(db.error("communities.stats", keys("relationshipTypes", "*", "typeWeights", Map.of("ALY", 2))))
                .contains("Did you mean `ALLY`");
        assertThat(db.error("communities.stats", keys("typeWeights", Map.of("ALLY", 1e308))))
                .contains("beyond the range");
        assertThat(db.error("communities.stats", map("maintained", "s", "typeWeights", WEIGHTS)))
                .contains("selects from the store");
    }

    private static Map<String, Object> keys(Object... entries) {
        Map<String, Object> keys =
                config("relationshipTypes", List.of("G", "ALLY", "LATER", "OFF"), "typeWeights", WEIGHTS);
        keys.putAll(map(entries));
        return keys;
    }

    private List<Double> ties(Map<String, Object> keys) {
        keys.putAll(map("measure", "WEIGHT", "each", "NODE"));
        return db.run(TIES, "keys", keys).stream()
                .map(row -> row.get(0).asDouble())
                .toList();
    }
}
