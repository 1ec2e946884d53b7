package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static spectral.neo4j.TestDatabase.config;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import spectral.testing.Graphs;

/** Each mistake gets an error that names its cause and cure, with nothing written and nothing left in memory. */
class BadInputTest {
    private final TestDatabase db = TestDatabase.emptied();

    static Stream<Arguments> badWeights() {
        return Stream.of(
                arguments(null, List.of("has no `w`", "defaultWeight")),
                arguments("0.5", List.of("'0.5'", "toFloat")),
                arguments(List.of(1.5, 2.5), List.of("[1.5, 2.5]", "not a number")),
                arguments(true, List.of("true", "not a number")),
                arguments(-3, List.of("-3", "negative", "abs")),
                arguments(Double.NaN, List.of("NaN", "finite")),
                arguments(Double.POSITIVE_INFINITY, List.of("Infinity", "finite")));
    }

    static Stream<Arguments> badKeys() {
        return Stream.of(
                arguments("epsilom", 0.5, List.of("epsilom", "Did you mean `epsilon`")),
                arguments("relationshipType", "G", List.of("Did you mean `relationshipTypes`")),
                arguments("RelationshipTypes", "G", List.of("twice")),
                arguments("epsilon", 1, List.of("`epsilon` is 1,", "above 0 and below 1")),
                arguments("epsilon", 0.0, List.of("`epsilon` is 0.0")),
                arguments("epsilon", Double.NaN, List.of("`epsilon` is NaN")),
                arguments("epsilon", "0.5", List.of("`epsilon` is '0.5'", "a number")),
                arguments("maxRelationships", 3, List.of("spanning forest of 4")),
                arguments("maxRelationships", 7.5, List.of("7.5", "integer")),
                arguments("concurrency", 0, List.of("`concurrency` is 0", "at least 1")),
                arguments("randomSeed", "x", List.of("`randomSeed` is 'x'", "integer")),
                arguments("certify", "yes", List.of("true or false")),
                arguments("aggregation", "MIN", List.of("'MIN'", "'SUM' or 'MAX'")),
                arguments("method", "magic", List.of("'magic'", "'resistance'")),
                arguments("defaultWeight", -1, List.of("`defaultWeight` is -1")),
                arguments("relationshipTypes", null, List.of("`relationshipTypes` is required")),
                arguments("relationshipTypes", List.of(), List.of("`relationshipTypes` is []")),
                arguments("relationshipTypes", List.of("G", 1), List.of("['G', 1]")),
                arguments("relationshipTypes", "g", List.of("no relationship type `g`", "`G`")),
                arguments("nodeLabels", "NN", List.of("no label `NN`", "`N`")),
                arguments("relationshipWeightProperty", "ww", List.of("no property `ww`", "`w`")),
                arguments("writeRelationshipType", null, List.of("`writeRelationshipType` is required")),
                arguments("writeRelationshipType", "", List.of("not empty")),
                arguments("writeRelationshipType", "G", List.of("input type")));
    }

    @BeforeEach
    void storeAGraph() {
        db.store(Graphs.complete(5));
    }

    @AfterEach
    void nothingWasWrittenOrKept() {
        assertThat(db.number("MATCH ()-[r]->() RETURN count(r)")).isEqualTo(10);
        assertThat(db.offHeapBytes()).isZero();
    }

    @ParameterizedTest
    @MethodSource("badWeights")
    void aBadWeight(Object weight, List<String> words) {
        String id = db.run("MATCH ()-[r]->() WITH r LIMIT 1 SET r.w = $w RETURN elementId(r)", "w", weight)
                .get(0)
                .get(0)
                .asString();
        assertThat(db.error("sparsify.write", config("writeRelationshipType", "H")))
                .contains(id)
                .contains(words);
    }

    @ParameterizedTest
    @MethodSource("badKeys")
    void aBadKey(String key, Object value, List<String> words) {
        Map<String, Object> config = config("writeRelationshipType", "H", "replace", true);
        config.put(key, value);
        assertThat(db.error("sparsify.write", config)).contains(words);
    }

    @Test
    void twoGoalsOrNoConfiguration() {
        assertThat(db.error("sparsify.stats", config("epsilon", 0.5, "maxRelationships", 9)))
                .contains("only one");
        assertThat(db.error("sparsify.stats", null)).contains("`relationshipTypes` is required");
        assertThat(db.error("verify", config())).contains("`candidateRelationshipType` is required");
    }

    @Test
    void aSumBeyondFloatingPoint() {
        db.run("MATCH ()-[r]->() DELETE r");
        db.run("CREATE (a), (b) FOREACH (i IN range(1, 10) | CREATE (a)-[:G {w: 1e308}]->(b))");
        assertThat(db.error("sparsify.write", config("writeRelationshipType", "H")))
                .contains("range of floating point");
    }
}
