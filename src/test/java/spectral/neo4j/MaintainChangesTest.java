package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.neo4j.Maintained.Status;
import spectral.testing.Graphs;

/** Every kind of change that a transaction can make is followed from its event alone, with no rebuild. */
@Timeout(180)
class MaintainChangesTest {
    private final TestDatabase db = TestDatabase.emptied();

    @BeforeEach
    void storeACompleteGraph() {
        db.store(Graphs.random(50, 1, 1, 1));
    }

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH (n) WHERE n.i % 5 = 0 DETACH DELETE n",
                "MATCH (n) DETACH DELETE n",
                "MATCH (n {i: 7})-[r:G]-() DELETE r, n",
                "MATCH (a)-[r:G]->(b) WHERE a.i < 10 SET r.w = 20 + b.i",
                "MATCH (a)-[r:G]->() WHERE a.i < 10 SET r = {w: r.w * 30, note: 'replaced'}",
                "MATCH (a)-[r:G]->() WHERE a.i < 10 SET r.w = 100 DELETE r",
                "MATCH (a)-[r:G]->() WHERE a.i < 10 SET r.w = 0",
                "MATCH (a)-[r:G]->(b) WHERE a.i < 10 CREATE (b)-[:G {w: 5}]->(a), (a)-[:G {w: r.w}]->(b)",
                "MATCH (a)-[r:G]->(b) WHERE a.i < 10 CREATE (b)-[:G {w: r.w}]->(a) DELETE r",
                "MATCH (a {i: 0}) CREATE (a)-[:G {w: 9}]->(a), (a)-[:G {w: 1}]->(:N), (:N)-[:G {w: 2}]->(:N)",
                "MATCH (a {i: 0}) CREATE (a)-[r:G {w: 9}]->(b:N) DELETE r, b",
                "MATCH (a)-[r:G]->() WHERE a.i < 20 CALL (r) { SET r.w = r.w * 50 } IN TRANSACTIONS OF 37 ROWS",
                "MATCH (n) WHERE n.i < 20 CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 3 ROWS ON ERROR FAIL"
            })
    void aChangeIsFollowed(String change) {
        Maintained sparsifier = Maintained.start(db);
        db.run(change);
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    void aChangeArrivesWithNoCallToAwait() {
        Maintained.start(db);
        db.run("MATCH (a {i: 0}) CREATE (a)-[:G {w: 3}]->(:Leaf)");
        waitUntil(() -> db.number("MATCH (:Leaf)-[r:H]-() RETURN count(r)") == 1);
        db.run("MATCH (:Leaf)-[r:G]-() DELETE r");
        waitUntil(() -> db.number("MATCH (:Leaf)-[r:H]-() RETURN count(r)") == 0);
    }

    @Test
    void aPlainDeleteWorksWhenOnlySparsifierRelationshipsAreLeft() {
        Maintained first = Maintained.start(db);
        Maintained second = Maintained.startAs(db, "second", "H2");
        for (int i = 0; i < 5; i++) {
            db.run("MATCH ({i: $i})-[r:G]-() DELETE r", "i", i);
            db.run("MATCH (n {i: $i}) DELETE n", "i", i);
        }
        assertThat(db.number("MATCH (n) RETURN count(n)")).isEqualTo(45);
        first.assertFollowsWithoutRebuild();
        second.assertFollowsWithoutRebuild();
    }

    @Test
    void aPlainDeleteStillFailsWhenTheUsersRelationshipsAreLeft() {
        Maintained sparsifier = Maintained.start(db);
        assertThat(db.errorOf("MATCH (n {i: 0}) DELETE n")).contains("still has relationships");
        assertThat(sparsifier.assertFollows().count("nodeCount")).isEqualTo(50);
    }

    static Stream<Object> badWeights() {
        return Stream.of(null, "0.5", List.of(1.5), true, -3, Double.NaN, Double.POSITIVE_INFINITY);
    }

    @ParameterizedTest
    @MethodSource("badWeights")
    @Tag("long")
    void aBadWeightIsSkippedAndNamedUntilItIsMended(Object bad) {
        Maintained sparsifier = Maintained.start(db);
        Record spoilt = db.run("MATCH ({i: 1})-[r:G]->({i: 2}) SET r.w = $bad RETURN id(r)", "bad", bad)
                .get(0);
        Status status = sparsifier.assertFollows();
        assertThat(status.count("skippedCount")).isOne();
        assertThat(status.text("lastError"))
                .containsPattern("\\b" + spoilt.get(0).asLong() + "\\b");

        db.run("MATCH (a {i: 1}) CREATE (a)-[:G {w: $bad}]->(:Mended), (a)-[:G {w: $bad}]->(:Gone)", "bad", bad);
        assertThat(sparsifier.assertFollows().count("skippedCount")).isEqualTo(3);

        db.run("MATCH ({i: 1})-[r:G]->(b) WHERE b.i = 2 OR b:Mended SET r.w = 40");
        db.run("MATCH (n:Gone) DETACH DELETE n");
        status = sparsifier.assertFollows();
        assertThat(status.count("skippedCount")).isZero();
        assertThat(status.rebuilds()).isZero();
    }

    @Test
    void aRemovedWeightFallsBackToTheDefault() {
        Maintained sparsifier = Maintained.start(db, "defaultWeight", 25);
        for (String change : List.of("REMOVE r.w", "SET r.w = 2", "SET r = {}", "DELETE r")) {
            db.run("MATCH (a)-[r:G]->() WHERE a.i < 5 " + change);
            sparsifier.assertFollowsWithoutRebuild();
        }
    }

    @Test
    void labelsGainedAndLostMoveNodesInAndOut() {
        db.run("MATCH (n) WHERE n.i < 30 SET n:A");
        Maintained sparsifier = Maintained.start(db, "nodeLabels", List.of("A", "N"));
        for (String change : List.of(
                "MATCH (n) REMOVE n:N",
                "MATCH (n) WHERE 25 <= n.i < 40 SET n:N",
                "MATCH (n) WHERE 20 <= n.i < 28 REMOVE n:A",
                "MATCH (n {i: 0}) REMOVE n:A SET n:N",
                "MATCH (n {i: 1})-[r:G]-() SET r.w = 70 REMOVE n:A",
                "MATCH (n {i: 45})-[r:G]-() SET r.w = 30, n:A",
                "MATCH (n {i: 46})-[r:G]-(m) WHERE m.i % 2 = 0 DELETE r SET n:A",
                "MATCH (n {i: 2})-[r:G]-(m) WHERE m.i % 2 = 0 DELETE r REMOVE n:A",
                "MATCH (a {i: 3}), (b {i: 47}) CREATE (a)-[:G {w: 8}]->(b) REMOVE a:A SET b:A",
                "MATCH (a {i: 4}) CREATE (a)-[:G {w: 8}]->(:A), (a)-[:G {w: 8}]->(:Other)",
                "MATCH (n) WHERE n.i IN [5, 6, 21, 48] DETACH DELETE n",
                "MATCH (n {i: 7}) REMOVE n:A DETACH DELETE n",
                "MATCH (n) REMOVE n:A:N",
                "MATCH (n) SET n:A")) {
            db.run(change);
            assertThat(sparsifier.assertFollows().rebuilds()).as(change).isZero();
        }
    }

    @Test
    @Tag("long")
    void reusedIdsAreNewNodesAndRelationships() {
        Maintained sparsifier = Maintained.start(db);
        Set<Long> nodeIds = new HashSet<>();
        Set<Long> relationshipIds = new HashSet<>();
        int[] counts = new int[3];
        waitUntil(() -> {
            db.run("MATCH (n:Passing) DETACH DELETE n");
            for (Record row : db.run("""
                    MATCH (a:N) WHERE a.i % 5 = $round % 5
                    CREATE (a)-[r:G {w: 1 + $round % 7}]->(b:Passing) RETURN id(b), id(r)""", "round", counts[0]++)) {
                counts[1] += nodeIds.add(row.get(0).asLong()) ? 0 : 1;
                counts[2] += relationshipIds.add(row.get(1).asLong()) ? 0 : 1;
            }
            return counts[1] >= 50 && counts[2] >= 50;
        });
        sparsifier.assertFollowsWithoutRebuild();
    }

    @Test
    void rollbacksAndUnrelatedChangesLeaveNoTrace() {
        Maintained sparsifier = Maintained.start(db);
        Status before = sparsifier.await();
        try (Session session = db.session();
                Transaction transaction = session.beginTransaction()) {
            transaction.run("MATCH (n) WHERE n.i < 20 DETACH DELETE n").consume();
            transaction.run("MATCH ()-[r:G]->() SET r.w = 99").consume();
            transaction.rollback();
        }
        db.run("MATCH (a {i: 0})-[r:G]->(b) SET r.note = 1, a.w = 5, b:Other CREATE (a)-[:OTHER {w: 9}]->(b)");
        assertThat(sparsifier.assertFollows().row())
                .containsEntry("updatesApplied", before.count("updatesApplied"))
                .containsEntry("relationshipsWritten", before.count("relationshipsWritten"))
                .containsEntry("rebuilds", 0L);
    }

    @Test
    void onlyTheCommittedBatchesOfAFailedQueryCount() {
        Maintained sparsifier = Maintained.start(db);
        assertThat(db.errorOf("""
                        UNWIND range(25, 0, -1) AS i
                        CALL (i) { MATCH (a {i: i}) CREATE (a)-[:G {w: 100 / i}]->(:N) } IN TRANSACTIONS OF 10 ROWS""")).contains("by zero");
        assertThat(sparsifier.assertFollows().count("nodeCount")).isEqualTo(70);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MATCH ()-[r:H]->() DELETE r",
                "MATCH ({i: 3})-[r:H]-() SET r.weight = 1000",
                "MATCH ({i: 3})-[r:H]-() SET r.weight = 'heavy'",
                "MATCH ({i: 3})-[r:H]-() REMOVE r.weight",
                "MATCH (a)-[r:H]->(b) WHERE a.i < 9 CREATE (b)-[:H {weight: r.weight}]->(a)",
                "MATCH (a {i: 3}) CREATE (a)-[:H {weight: 1.0}]->(), (a)-[:H]->(a)"
            })
    void anEditedSparsifierIsRestored(String edit) {
        Maintained sparsifier = Maintained.start(db);
        long written = sparsifier.await().count("relationshipsWritten");
        db.run(edit);
        assertThat(sparsifier.assertFollows().count("relationshipsWritten")).isGreaterThan(written);
    }

    @Test
    void aSmallChangeWritesLittle() {
        Maintained sparsifier = Maintained.start(db);
        Status before = sparsifier.await();
        db.run("MATCH ({i: 1})-[r:G]->({i: 2}) SET r.w = r.w * 1.01");
        Status after = sparsifier.assertFollows();
        assertThat(after.count("updatesApplied")).isGreaterThan(before.count("updatesApplied"));
        assertThat(after.count("relationshipsWritten") - before.count("relationshipsWritten"))
                .isLessThan(before.count("keptCount") / 10);
    }
}
