package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.Threads;
import spectral.testing.TwoSided;

/** The method that holds its graph: co-occurrence under commits, and answers from the full graph. */
class MaintainHeldGraphTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void drop() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @CsvSource({"COUNT, SUM, SOURCE", "COSINE, MAX, TARGET", "NEWMAN, SUM, SOURCE"})
    void membershipsAreFollowedThroughEveryKindOfChange(String similarity, String aggregation, String end) {
        TwoSided baskets = TwoSided.random(150, 20, 4, 1, 1);
        db.store(new TestGraph(170, (end.equals("SOURCE") ? baskets : baskets.reversed()).memberships()));
        Maintained shop =
                Maintained.start(db, "cooccurrence", end, "similarity", similarity, "aggregation", aggregation);
        assertThat(shop.assertMeasured().text("method")).isEqualTo("resistance");
        for (String change : List.of(
                "MATCH (a {i: 3}), (b {i: 4}), (c {i: 150}) CREATE (a)-[:G {w: 2}]->(a), (b)-[:G {w: 1}]->(a), (c)-[:G {w: 1}]->(a), (a)-[:G {w: 1}]->(b)",
                "MATCH ({i: 7})-[r:G]-() SET r.w = r.w * 1e9",
                "MATCH ({i: 7})-[r:G]-() SET r.w = 1",
                "MATCH ({i: 9})-[r:G]-() SET r.w = 'heavy'",
                "MATCH (group {i: 151}) DETACH DELETE group",
                "MATCH (a {i: 1}) CREATE (new:N {i: 999}), (new)-[:G {w: 1}]->(a), (a)-[:G {w: 1}]->(new)",
                "MATCH ()-[r:G]->() DELETE r")) {
            db.run(change);
            Maintained.Status status = shop.assertFollows();
            shop.assertRelatedIsExact();
            if (status.count("relationshipCount") > 0 && status.count("skippedCount") == 0) {
                Record stored = db.run("CALL spectral.sparsify.stats($keys)", "keys", config("cooccurrence", end))
                        .get(0);
                assertThat(status.row())
                        .containsEntry("groupCount", stored.get("groupCount").asLong())
                        .containsEntry("pairCount", stored.get("pairCount").asLong());
            }
        }
    }

    @Test
    @Tag("long")
    void aGraphGrowsFromNothing() {
        Maintained shop = Maintained.start(db, "cooccurrence", "SOURCE");
        db.run("UNWIND range(0, 339) AS i CREATE (:N {i: i})");
        List<TestGraph.Edge> memberships =
                new ArrayList<>(TwoSided.random(300, 40, 5, 1, 2).memberships());
        Collections.shuffle(memberships, new Random(1));
        for (int at = 0; at < memberships.size(); at++) {
            TestGraph.Edge edge = memberships.get(at);
            db.run(
                    "MATCH (a {i: $a}), (b {i: $b}) CREATE (a)-[:G {w: $w}]->(b)",
                    "a",
                    edge.source(),
                    "b",
                    edge.target(),
                    "w",
                    edge.weight());
            if (at % 150 == 20) {
                shop.assertMeasured();
            }
        }
    }

    @Test
    @Tag("long")
    void thinTiesBetweenHugeGroupsComeAndGo() {
        db.run(
                "UNWIND range(0, 1) AS g CREATE (group:Group {g: g}) WITH g, group UNWIND range(0, 179) AS i CREATE (:N {i: 180 * g + i})-[:G {w: 1}]->(group)");
        Maintained shop = Maintained.start(db, "cooccurrence", "SOURCE");
        for (int turn = 0; turn < 3; turn++) {
            db.run(
                    "CREATE (small:Small) WITH small MATCH (n:N) WHERE n.i % 60 = $turn CREATE (n)-[:G {w: 1}]->(small)",
                    "turn", turn);
            shop.assertFollows();
            db.run("MATCH (small:Small) DETACH DELETE small");
            shop.assertFollows();
        }
        db.run("CREATE (young:Young) WITH young MATCH (n:N {i: 0}) CREATE (n)-[:G {w: 1}]->(young)");
        for (int member = 0; member < 30; member++) {
            db.run("MATCH (young:Young) CREATE (:N)-[:G {w: 1}]->(young)");
            shop.await();
        }
        assertThat(shop.assertMeasured().rebuilds()).isZero();
    }

    @Test
    @Tag("long")
    void deletingWhatLiesBehindTheKeptEdgesIsMended() {
        db.store(new TestGraph(330, TwoSided.random(300, 30, 10, 0, 3).memberships()));
        Maintained shop = Maintained.start(db, "cooccurrence", "SOURCE");
        for (int turn = 0; turn < 3; turn++) {
            db.run(
                    "MATCH (a)-[:H]->(b), (a)-[r:G]->()<-[:G]-(b) WHERE a.i % 6 = $turn WITH DISTINCT r DELETE r",
                    "turn", turn);
            shop.assertMeasured();
        }
    }

    @Test
    void theSketchHasNoFullGraphAndBothCuresWork() {
        db.store(Graphs.random(30, 0.9, 1, 1));
        Maintained.start(db);
        Maintained.startAs(db, "held", null, "method", "resistance");

        assertThat(db.error("communities.stats", map("maintained", "s")))
                .contains("`full: false`", "`method: 'resistance'`");
        assertThat(db.error("communities.stats", config("full", true))).contains("needs `maintained`");
        assertThat(edgeCount("communities", map("maintained", "s", "full", false)))
                .isLessThan(edgeCount("communities", config()));
        assertThat(edgeCount("communities", map("maintained", "held")))
                .isEqualTo(edgeCount("communities", config()))
                .isGreaterThan(edgeCount("fiedler", map("maintained", "held", "full", false)));
    }

    @Test
    void topKNeedsTheFullGraphWhoseEstimateIsThatOfItsKind() {
        db.store(Graphs.star(300));
        Maintained.startAs(db, "s", null, "cooccurrence", "TARGET");

        assertThat(db.error("sparsify.stats", map("maintained", "s", "topK", 3)))
                .contains("`full: true`");

        Map<String, Object> keys = map("maintained", "s", "topK", 3, "full", true);
        assertThat(db.call("sparsify.estimate", keys).get("offHeapBytes").asLong())
                .isEqualTo(db.call("sparsify.estimate", config("cooccurrence", "TARGET", "topK", 3))
                        .get("offHeapBytes")
                        .asLong());
        assertThat(db.call("sparsify.stats", keys).get("epsilon").asDouble()).isLessThanOrEqualTo(0.5);
    }

    @Test
    void keysThatNoMethodTakesTogetherAreNotBlamedOnTheMethod() {
        String start = "CALL spectral.maintain.start('s', $keys)";
        assertThat(db.errorOf(start, "keys", config("signed", true, "cooccurrence", "TARGET")))
                .contains("`signed` does not go with `cooccurrence`");
        assertThat(db.errorOf(start, "keys", config("signed", true, "aggregation", "MAX")))
                .contains("`aggregation`")
                .doesNotContain("`method");
    }

    /** The worker has to wait for that commit before it can follow the label. */
    @Test
    void aCommitThatIsStuckHoldsUpNoCallWhileALabelChanges() throws Exception {
        db.store(Graphs.complete(20));
        Maintained held = Maintained.startAs(db, "s", null, "method", "resistance", "nodeLabels", "N");
        try (StuckCommit ignored = new StuckCommit(db)) {
            db.run("MATCH (n:N {i: 1}) REMOVE n:N");
            TestDatabase.waitUntil(() -> Thread.getAllStackTraces().values().stream()
                    .flatMap(Arrays::stream)
                    .anyMatch(frame -> frame.getMethodName().equals("awaitCommitsUnderWay")));

            Threads.run(
                            () -> db.run(
                                    "MATCH (n:N {i: 0}) CALL spectral.related.stream({maintained: 's', sourceNodes: n}) YIELD score RETURN score"))
                    .get(10, TimeUnit.SECONDS);
        }
        assertThat(held.assertFollows().count("nodeCount")).isEqualTo(19);
    }

    @Test
    void callsSeeWholeCommitsWhileTheGraphChangesAndIsRebuilt() {
        db.run("CREATE (group:Group) WITH group UNWIND range(0, 199) AS i CREATE (:N {i: i})-[:G {w: 1}]->(group)");
        Maintained shop = Maintained.startAs(db, "s", null, "cooccurrence", "SOURCE");
        String ties =
                "MATCH (n:N {i: 0}) CALL spectral.related.stream({maintained: 's', sourceNodes: n, measure: 'WEIGHT', topK: 999}) YIELD score RETURN count(*), min(score), max(score)";
        CompletableFuture<Void> writer = Threads.run(() -> {
            for (int weight = 2; weight <= 30; weight++) {
                db.run("MATCH ()-[r:G]->() SET r.w = $w", "w", weight);
                shop.call(weight % 10 == 0 ? "rebuild" : "await");
                assertThat(db.run(ties).get(0).get(1).asDouble()).isCloseTo(weight * weight, within(1e-9));
            }
        });
        while (!writer.isDone()) {
            assertThat(db.run(
                                    "CALL spectral.fiedler.stats({maintained: 's', full: true, normalized: true}) YIELD eigenvalue")
                            .get(0)
                            .get(0)
                            .asDouble())
                    .isCloseTo(200.0 / 199, within(1e-6));
            Record row = db.run(ties).get(0);
            assertThat(row.get(0).asInt()).isEqualTo(199);
            assertThat(row.get(1).asDouble()).isCloseTo(row.get(2).asDouble(), within(1e-9));
        }
        writer.join();

        // The rows are made after the drop, from memory that the call still holds.
        try (Session session = db.session()) {
            org.neo4j.driver.Result rows = session.run(
                    "CALL spectral.communities.stream({maintained: 's'}) YIELD nodeId UNWIND range(1, 100) AS copy RETURN nodeId");
            rows.next();
            shop.call("drop");
            assertThat(rows.list()).hasSize(19_999);
        }
        assertThat(db.run("CALL spectral.info()").get(0).get("offHeapBytes").asLong())
                .isZero();
    }

    private long edgeCount(String procedure, Map<String, Object> keys) {
        return db.run("CALL spectral." + procedure + ".stats($keys)", "keys", keys)
                .get(0)
                .get("edgeCount")
                .asLong();
    }
}
