package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import spectral.neo4j.Maintained.Status;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

/** The columns, keys and errors of {@code spectral.maintain.*}, and a maintained sparsifier as another call's input. */
@Timeout(120)
class MaintainProceduresTest {
    private static final int NODES = 50;
    private static final String START = "CALL spectral.maintain.start($name, $config)";

    private final TestDatabase db = TestDatabase.emptied();
    private final TestGraph graph = Graphs.random(NODES, 1, 1, 1);

    @BeforeEach
    void storeTheGraph() {
        db.store(graph);
    }

    @AfterEach
    void droppingFreesEverything() {
        db.dropSparsifiers();
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void startReturnsOnceTheSparsifierIsWritten() {
        Record row = db.run(START, "name", "s", "config", config("WRITErelationshipTYPE", "H"))
                .get(0);
        long written = db.count("H");
        assertThat(written).isBetween(NODES - 1L, 16L * NODES);
        assertThat(row.asMap())
                .containsAllEntriesOf(map("name", "s", "state", "CURRENT", "method", "sketch", "lastError", null))
                .containsAllEntriesOf(map("nodeCount", (long) NODES, "relationshipCount", (long) graph.size()))
                .containsAllEntriesOf(map("keptCount", written, "relationshipsWritten", written, "skippedCount", 0L))
                .containsAllEntriesOf(map("pendingUpdates", 0L, "lagMillis", 0L, "rebuilds", 0L))
                .containsKeys("updatesApplied", "offHeapBytes");
        assertThat(row.get("configuration").asMap())
                .containsAllEntriesOf(map("epsilon", 0.5, "writeRelationshipType", "H", "writeProperty", "weight"))
                .hasEntrySatisfying("randomSeed", seed -> assertThat(seed).isInstanceOf(Long.class));
    }

    @Test
    void listWithNoArgumentGivesAll() {
        assertThat(db.run("CALL spectral.maintain.list()")).isEmpty();
        Maintained.startAs(db, "null", null);
        Maintained.startAs(db, "other", null);
        assertThat(db.run("CALL spectral.maintain.list()")).hasSize(2);
    }

    @Test
    void oneSeedAndOneGraphGiveOneSparsifier() {
        Maintained.startAs(db, "a", "A");
        Maintained.startAs(db, "b", "B");
        Maintained.startAs(db, "c", "C", "randomSeed", 2);
        assertThat(db.read(NODES, "A", "weight"))
                .isEqualTo(db.read(NODES, "B", "weight"))
                .isNotEqualTo(db.read(NODES, "C", "weight"));
    }

    @Test
    void withoutAnOutputTypeNothingIsWritten() {
        Maintained sparsifier = Maintained.startAs(db, "s", null);
        db.run("MATCH (n) WHERE n.i < 5 DETACH DELETE n");
        assertThat(sparsifier.assertFollows().count("relationshipsWritten")).isZero();
        assertThat(db.number("MATCH ()-[r]->() RETURN count(r)")).isEqualTo(db.count("G"));
    }

    @Test
    @Tag("long")
    void severalRunSideBySideAndAreDroppedApart() {
        List<Maintained> all = List.of(
                Maintained.start(db),
                Maintained.startAs(db, "loose", "LOOSE", "epsilon", 0.8, "writeProperty", "w"),
                Maintained.startAs(db, "both", "BOTH", "relationshipTypes", List.of("G", "K")),
                Maintained.startAs(db, "unweighted", null, "relationshipWeightProperty", null));
        db.run("MATCH (a)-[r:G]->(b) WHERE a.i < 9 CREATE (a)-[:K {w: 6}]->(b) SET r.w = 0.01");
        all.forEach(Maintained::assertFollowsWithoutRebuild);
        assertThat(db.run("CALL spectral.maintain.list(null)"))
                .extracting(row -> row.get("name").asString())
                .containsExactlyInAnyOrder("s", "loose", "both", "unweighted");

        all.get(0).call("drop");
        db.run("MATCH (n) WHERE n.i % 4 = 0 DETACH DELETE n");
        all.subList(1, 4).forEach(Maintained::assertFollowsWithoutRebuild);
        assertThat(db.count("H")).isZero();
    }

    @Test
    void namesThatTheDatabaseHasNotSeenAreAccepted() {
        Maintained sparsifier = Maintained.start(
                db, "relationshipTypes", "NOT_YET", "relationshipWeightProperty", "notYet", "nodeLabels", "NotYet");
        assertThat(sparsifier.assertFollows().count("keptCount")).isZero();
        db.run("MATCH (a)-[r:G]->(b) SET a:NotYet CREATE (a)-[:NOT_YET {notYet: r.w}]->(b)");
        assertThat(sparsifier.assertFollows().count("nodeCount")).isEqualTo(NODES - 1);
    }

    @Test
    void dropYieldsTheLastStatusAndFreesTheNameAndTheType() {
        Maintained sparsifier = Maintained.start(db);
        long kept = db.count("H");
        Status last = sparsifier.call("drop");
        assertThat(last.row()).containsEntry("name", "s").containsEntry("keptCount", kept);
        assertThat(db.count("H")).isZero();
        assertThat(db.count("G")).isEqualTo(graph.size());
        assertThat(db.run("CALL spectral.maintain.list(null)")).isEmpty();
        Maintained.start(db).assertFollowsWithoutRebuild();
    }

    @Test
    void keptRelationshipsBecomeOrdinaryOnes() {
        Maintained.start(db);
        TestGraph written = db.read(NODES, "H", "weight");
        db.run("CALL spectral.maintain.drop('s', {keepRelationships: true})");
        db.run("MATCH ({i: 0})-[r:G]-() DELETE r");
        assertThat(db.errorOf("MATCH (n {i: 0}) DELETE n")).contains("still has relationships");
        assertThat(db.errorOf(START, "name", "s", "config", config("writeRelationshipType", "H")))
                .contains("replace: true");
        assertThat(db.read(NODES, "H", "weight")).isEqualTo(written);
        Maintained.start(db, "replace", true).assertFollowsWithoutRebuild();
    }

    @Test
    void aNameOrAnOutputTypeInUseIsRefused() {
        Maintained sparsifier = Maintained.startAs(db, "first", "H");
        Map<String, Object> replace = config("writeRelationshipType", "H", "replace", true);
        assertThat(db.errorOf(START, "name", "first", "config", config("writeRelationshipType", "OTHER")))
                .contains("first", "already");
        assertThat(db.errorOf(START, "name", "second", "config", replace)).contains("`H`", "first");
        assertThat(db.error("sparsify.write", replace)).contains("`H`", "first");
        assertThat(db.run("CALL spectral.maintain.list(null)")).hasSize(1);
        assertThat(db.count("OTHER")).isZero();
        sparsifier.assertFollowsWithoutRebuild();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "maintain.list('frends')",
                "maintain.await('frends')",
                "maintain.audit('frends')",
                "maintain.rebuild('frends')",
                "maintain.drop('frends')",
                "sparsify.stats({maintained: 'frends'})"
            })
    void anUnknownNameIsAnError(String call) {
        Maintained.startAs(db, "friends", null);
        assertThat(db.errorOf("CALL spectral." + call)).contains("frends").doesNotContain("NullPointer");
    }

    static Stream<Arguments> badKeys() {
        return Stream.of(
                arguments("aggregation", "MAX", List.of("`aggregation`", "'SUM'")),
                arguments("method", "spine", List.of("'resistance'", "'sketch'")),
                arguments("epsilon", 1, List.of("`epsilon` is 1,", "above 0 and below 1")),
                arguments("epsilom", 0.5, List.of("Did you mean `epsilon`")),
                arguments("maxRelationships", 100, List.of("maxRelationships")),
                arguments("relationshipTypes", null, List.of("`relationshipTypes` is required")),
                arguments("writeRelationshipType", "G", List.of("input type")));
    }

    @ParameterizedTest
    @MethodSource("badKeys")
    void aBadKeyStartsNothing(String key, Object value, List<String> words) {
        assertThat(db.errorOf(START, "name", "s", "config", config("writeRelationshipType", "H", key, value)))
                .contains(words);
        assertThat(db.run("CALL spectral.maintain.list(null)")).isEmpty();
        assertThat(db.count("H")).isZero();
    }

    @Test
    void aBadWeightStoredBeforeStartIsAnError() {
        db.run("MATCH ({i: 1})-[r:G]->({i: 2}) SET r.w = '0.5'");
        assertThat(db.errorOf(START, "name", "s", "config", config("writeRelationshipType", "H")))
                .contains("'0.5'", "toFloat");
        assertThat(db.run("CALL spectral.maintain.list(null)")).isEmpty();
        assertThat(db.count("H")).isZero();
        db.run("MATCH ({i: 1})-[r:G]->({i: 2}) SET r.w = toFloat(r.w)");
        Maintained.start(db).assertFollowsWithoutRebuild();
    }

    @Test
    void badArgumentsAreNamed() {
        Maintained sparsifier = Maintained.start(db);
        assertThat(db.errorOf(START, "name", null, "config", config())).contains("name");
        assertThat(db.errorOf(START, "name", "", "config", config())).contains("name");
        assertThat(db.errorOf("CALL spectral.maintain.await('s', -1)")).contains("timeoutSeconds", "-1");
        assertThat(db.errorOf("CALL spectral.maintain.drop('s', {keepRelationship: true})"))
                .contains("Did you mean `keepRelationships`");
        assertThat(db.error("sparsify.stats", config("maintained", "s"))).contains("maintained", "relationship");
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    void aMaintainedSparsifierIsAnInputGraph() {
        Maintained sparsifier = Maintained.start(db);
        db.run("MATCH (a)-[r:G]->() WHERE a.i < 9 SET r.w = r.w * 20");
        long kept = sparsifier.await().count("keptCount");
        TestGraph input = db.read(NODES, "H", "weight");

        Record written =
                db.call("sparsify.write", map("maintained", "s", "epsilon", 0.7, "writeRelationshipType", "THIN"));
        assertThat(written.get("edgeCount").asLong()).isEqualTo(kept);
        assertThat(written.get("keptCount").asLong()).isLessThan(kept);
        double exact =
                DenseJudge.measure(input, db.read(NODES, "THIN", "weight")).epsilon();
        assertThat(exact).isBetween(0.0, 0.7);

        Record verified = db.call("verify", map("maintained", "s", "candidateRelationshipType", "THIN"));
        assertThat(verified.get("epsilon").asDouble()).isCloseTo(exact, within(0.03));
        assertThat(db.call("sparsify.estimate", map("maintained", "s"))
                        .get("relationshipCount")
                        .asLong())
                .isEqualTo(kept);
    }

    @Test
    void theSketchIsAlsoAMethodOfSparsify() {
        TestGraph sparsifier = db.stream(NODES, config("method", "sketch", "randomSeed", 1));
        assertThat(sparsifier.size()).isLessThanOrEqualTo(16 * NODES);
        assertThat(DenseJudge.measure(graph, sparsifier).epsilon()).isBetween(0.0, 0.5);
    }
}
