package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

class CommunityProceduresTest {
    private final TestDatabase db = TestDatabase.emptied();

    @Test
    void refineWritesWhatItStreamsAndLeavesTheSeedsAlone() {
        db.store(Graphs.cliqueChain(10, 1, 1, 2).beside(new TestGraph(1)));
        db.run("MATCH (n) WHERE n.i <> 3 SET n.seed = CASE WHEN n.i < 9 THEN 9007199254740993 ELSE -4.0 END");
        Map<String, Object> keys = config("seedProperty", "seed", "writeProperty", "community");
        Record summary = db.call("refine.write", keys);
        assertThat(summary.asMap())
                .containsEntry("communityCount", 2L)
                .containsEntry("nodesMoved", 2L)
                .containsEntry("propertiesWritten", 20L);
        assertThat(summary.get("modularity").asDouble())
                .isCloseTo(90.0 / 92 - 0.5, within(1e-12))
                .isGreaterThan(summary.get("seedModularity").asDouble());
        assertThat(db.run(
                        "CALL spectral.refine.stream($keys) YIELD node, communityId RETURN node.community = communityId AND communityId = CASE WHEN node.i < 10 THEN 9007199254740993 ELSE -4 END",
                        "keys",
                        config("seedProperty", "seed")))
                .hasSize(20)
                .allMatch(row -> row.get(0).asBoolean());
        assertThat(db.number("MATCH (n {i: 9, seed: -4.0}) RETURN count(n)")).isOne();
        assertThat(db.call("refine.stats", config("seedProperty", "i"))
                        .get("communityCount")
                        .asLong())
                .isEqualTo(2);
        assertThat(db.call("refine.stats", config("seedProperty", "seed", "gamma", 100))
                        .get("communityCount")
                        .asLong())
                .isEqualTo(20);
    }

    @Test
    void refineMayWriteOverItsSeedsAndGivesNoNewCommunityALoneNodesId() {
        db.store(new TestGraph(5).add(0, 1, 1).add(3, 4, 1));
        db.run("MATCH (n) WHERE n.i < 3 SET n.seed = n.i / 2");
        db.call("refine.write", config("seedProperty", "seed", "writeProperty", "seed"));
        assertThat(db.run("MATCH (n) RETURN n.seed ORDER BY n.i"))
                .extracting(row -> row.get(0).asInt())
                .containsExactly(0, 0, 1, 2, 2);
    }

    @ParameterizedTest
    @CsvSource({"false,, true", "true,, true", "true, SOURCE, true", "false,, false", "false, SOURCE, false"})
    void aHierarchyIsWrittenOnceAndTellsWhatChanges(boolean live, String cooccurrence, boolean lists) {
        db.store(Graphs.grid(14, 14));
        Map<String, Object> keys = config("cooccurrence", cooccurrence);
        if (live) {
            keys.put("sparsify", false);
            db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys);
            keys = map("maintained", "s");
        }
        keys.putAll(map("maxCommunitySize", 4, "includeIntermediateCommunities", lists, "seedProperty", "c"));
        Map<String, Object> writing = new HashMap<>(keys);
        writing.put("writeProperty", "c");
        Record first = db.call("communities.write", writing);
        assertThat(first.get("levelCount").asInt()).isGreaterThan(1);
        assertThat(db.run(
                        "CALL spectral.communities.stream($keys) YIELD node, communityId, intermediateCommunityIds AS ids"
                                + " RETURN node.c = coalesce(ids, communityId) AND (ids IS NULL OR ids[0] = communityId)",
                        "keys",
                        keys))
                .hasSize(first.get("nodeCount").asInt())
                .allMatch(row -> row.get(0).asBoolean());
        assertThat(db.call("communities.write", writing).asMap())
                .containsAllEntriesOf(map(
                        "propertiesWritten",
                        0L,
                        "changedCommunityIds",
                        List.of(),
                        "modularity",
                        first.get("modularity").asDouble()));

        db.run("CREATE (:Elsewhere {c: [1, 5000]}), (:N {i: 200})-[:G {w: 1}]->(:N)<-[:G {w: 1}]-(:N)");
        assertThat(db.call("communities.write", writing)
                        .get("changedCommunityIds")
                        .asList())
                .contains(5001L);
        assertThat(db.number("MATCH (n {i: 200}) RETURN ([] + n.c)[0]")).isEqualTo(5001);
        db.dropSparsifiers();
    }

    @Test
    void badLimitsAndListsNameTheirCureAndWriteNothing() {
        db.store(Graphs.complete(4));
        db.run(
                "MATCH (n) SET n.mixed = CASE n.i WHEN 0 THEN 1 ELSE [1] END, n.texts = ['a'], n.floats = [1.5], n.empty = []");
        Map.of("mixed", "all numbers or all lists", "texts", "only integers", "floats", "only integers")
                .forEach((seeds, cure) -> assertThat(
                                db.error("communities.write", config("seedProperty", seeds, "writeProperty", "c")))
                        .contains(cure));
        assertThat(db.error("communities.write", config("maxCommunitySize", 0, "writeProperty", "c")))
                .contains("at least 1");
        assertThat(db.error("refine.stats", config("seedProperty", "i", "maxCommunitySize", 2)))
                .contains("`maxCommunitySize`", "spectral.communities");
        assertThat(db.number("MATCH (n) WHERE n.c IS NOT NULL RETURN count(n)")).isZero();
        assertThat(db.call("communities.stats", config("seedProperty", "empty"))
                        .get("communityCount")
                        .asInt())
                .isOne();
    }

    @Test
    void aLoopCountsTwiceInItsNodesDegree() {
        db.store(new TestGraph(2).add(0, 1, 1));
        db.run("MATCH (n {i: 0}) CREATE (n)-[:G {w: 1}]->(n), (n)-[:G {w: 'no weight'}]->(n)");
        assertThat(db.call("refine.stats", config("seedProperty", "i"))
                        .get("seedModularity")
                        .asDouble())
                .isCloseTo(-0.125, within(1e-12));
    }

    @Test
    void badSeedsNameTheirCure() {
        db.store(Graphs.complete(4));
        db.run("MATCH (n) SET n.half = 0.5, n.text = 'a' CREATE (:Other {elsewhere: 1})");
        assertThat(db.error("refine.stats", config())).contains("`seedProperty` is required");
        assertThat(db.error("refine.stats", config("seedProperty", "half"))).contains("0.5", "integer", "toInteger()");
        assertThat(db.error("refine.stats", config("seedProperty", "text"))).contains("'a'", "integer");
        assertThat(db.error("refine.stats", config("seedProperty", "elsewhere")))
                .contains("None of the graph's 4 nodes");
        assertThat(db.error("refine.stats", config("seedProperty", "i", "gamma", -1)))
                .contains("`gamma`");

        assertThat(db.error("refine.mutate", config("seedProperty", "i", "mutateProperty", "c")))
                .contains("`graphName`");
    }

    @Test
    void closenessIsWrittenAndWorksOnMemberships() {
        db.store(Graphs.star(6).times(2));
        assertThat(db.call("closeness.write", config("writeProperty", "score"))
                        .get("kirchhoffIndex")
                        .asDouble())
                .isCloseTo(18, within(1e-9));
        assertThat(db.run("MATCH (n {i: 0}) RETURN n.score").get(0).get(0).asDouble())
                .isCloseTo(2, within(1e-9));
        // The leaves make a complete graph of weight 4.
        assertThat(db.run("CALL spectral.closeness.stream($keys)", "keys", config("cooccurrence", "TARGET")))
                .hasSize(6)
                .allMatch(row -> Math.abs(row.get("score").asDouble() - 12) < 1e-8);
        assertThat(db.call("refine.stats", config("cooccurrence", "TARGET", "seedProperty", "i"))
                        .asMap())
                .containsEntry("communityCount", 1L)
                .containsEntry("pairCount", 15L);
    }
}
