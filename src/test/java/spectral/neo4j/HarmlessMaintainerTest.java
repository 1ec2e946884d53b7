package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.testing.Queries.map;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.io.fs.FileUtils;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import spectral.memory.AllocationFailure;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.Plugin;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** Neither a maintained graph nor a client of one can hurt anyone else. Each test was a fault. */
@Timeout(240)
class HarmlessMaintainerTest {
    private static final String EACH =
            "CALL spectral.related.stream({maintained: 's', each: 'NODE', measure: 'WEIGHT', topK: 5}) YIELD nodeId, sourceNodeId RETURN nodeId, sourceNodeId";
    private static final String RING =
            "UNWIND range(0, $count - 1) AS i CREATE (n:N {i: i}) WITH collect(n) AS nodes UNWIND range(0, $count - 1) AS i UNWIND range(1, $reach) AS step WITH nodes[i] AS a, nodes[(i + step) % $count] AS b CREATE (a)-[:G {w: 1.0}]->(b)";

    private final TestDatabase db = TestDatabase.emptied();
    private final Plugin plugin = db.part(Plugin.class);

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void aHalfReadCallHoldsNoHeapThatAnotherNeeds() {
        db.run(RING, "count", 3000, "reach", 2);
        Maintained.startAs(db, "s", null, "sparsify", false);
        try (Transaction open = db.embedded().beginTx();
                Result rows = open.execute(EACH);
                HeapAllowance.Claim others = plugin.heap().claim()) {
            long all = others.room();
            rows.next();
            // All but what one further call needs.
            others.raiseTo(all - 3000 * 200);
            assertThat(
                            Threads.supply(
                                    () -> db.run(
                                            "MATCH (n {i: 0}) CALL spectral.related.stream({maintained: 's', sourceNodes: n}) YIELD score RETURN score")))
                    .succeedsWithin(Duration.ofSeconds(60));
            others.close();
            assertThat(rows.stream().count()).isEqualTo(3000 * 4 - 1);
        }
    }

    @Test
    void aHalfReadCallLosesItsSnapshotAndTheGraphGoesOn() {
        db.run(RING, "count", 5000, "reach", 10);
        Maintained graph = Maintained.startAs(db, "s", null, "sparsify", false);
        try (Transaction open = db.embedded().beginTx();
                Result rows = open.execute(EACH)) {
            rows.next();
            try (AllocationFailure.Ballast ignored = leaveFree(0.5)) {
                db.run("MATCH (a:N)-[r:G]->(b) WHERE a.i % 10 = 0 AND b.i = a.i + 1 SET r.w = 2.0");
                assertThat(db.run("CALL spectral.maintain.await('s', 20)")
                                .get(0)
                                .get("state")
                                .asString())
                        .isEqualTo("CURRENT");
            }
            assertThatThrownBy(() -> rows.stream().count()).hasMessageContaining("kept an old state");
        }
        assertThat(graph.await().rebuilds()).isZero();
        assertThat(graph.call("audit").row()).containsEntry("exact", true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alone", "resistance", "sketch"})
    void aRebuildThatDoesNotFitIsRefused(String kind) {
        db.run(RING, "count", 500, "reach", 30);
        Maintained graph = kind.equals("alone")
                ? Maintained.startAs(db, "s", null, "sparsify", false)
                : Maintained.startAs(db, "s", null, "method", kind, "certify", false);
        try (AllocationFailure.Ballast ignored = leaveFree(0.05)) {
            assertThat(db.errorOf("CALL spectral.maintain.rebuild('s')"))
                    .contains("was not rebuilt", "spectral.memory.limit");
            assertThat(graph.await().row()).containsEntry("state", "CURRENT").containsEntry("rebuilds", 0L);
        }
        assertThat(graph.call("rebuild").rebuilds()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"alone", "resistance", "sketch", "bundle"})
    void aGraphCostsNoMoreForTheNodesThatItOnceHad(String kind) {
        int count = kind.matches("alone|resistance") ? 6000 : 21_000;
        db.run(RING, "count", count, "reach", 1);
        Maintained graph = kind.equals("alone")
                ? Maintained.startAs(db, "s", null, "sparsify", false)
                : Maintained.start(db, "method", kind);
        db.run("MATCH (n:N) WHERE n.i % $step > 1 DETACH DELETE n", "step", count / 10);
        assertThat(graph.await().count("nodeCount")).isEqualTo(20);
        try (HeapAllowance.Claim others = plugin.heap().claim()) {
            others.raiseTo(others.room() - 200_000);
            assertThat(db.call("communities.stats", map("maintained", "s", "full", kind.matches("alone|resistance")))
                            .get("communityCount")
                            .asLong())
                    .isEqualTo(10);
        }
        assertThat(graph.call("audit").row()).containsEntry("exact", true);
        assertThat(graph.await().count("offHeapBytes")).isLessThan(100_000);
        if (!kind.equals("alone")) {
            graph.assertFollows();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noCallAnswersFromAStaleGraphInSilence(boolean full) throws Exception {
        db.store(Graphs.complete(6));
        db.run("MATCH (a {i: 2}) CREATE (a)-[:G {w: 1}]->({i: 6}), (a)-[:G {w: 1}]->({i: 7})");
        Maintained.startAs(db, "s", null, "method", "resistance", "nodeLabels", "N");
        Map<String, Object> keys = map("maintained", "s", "full", full);
        String related =
                "MATCH (n {i: $i}) CALL spectral.related.stream({maintained: 's', full: $full, sourceNodes: n}) YIELD lagMillis RETURN min(lagMillis)";
        CompletableFuture<Long> counted;
        CompletableFuture<Long> ofNewcomer;
        // To follow a label, the worker has to wait for the commits that are under way.
        try (StuckCommit ignored = new StuckCommit(db)) {
            db.run("MATCH (n {i: 1}), (a) WHERE a.i > 5 REMOVE n:N SET a:N");
            counted = Threads.supply(
                    () -> db.call("communities.stats", keys).get("nodeCount").asLong());
            ofNewcomer = Threads.supply(() -> db.number(related.replace("min(", "count("), "i", 6, "full", full));
            assertThat(db.number(related, "i", 0, "full", full)).isGreaterThanOrEqualTo(2000);
            assertThat(List.of(counted, ofNewcomer)).noneMatch(CompletableFuture::isDone);
        }
        assertThat(counted.join()).isEqualTo(7);
        assertThat(ofNewcomer.join()).isEqualTo(6);
    }

    @Test
    void aCallerWithLocksIsNotLeftWaitingForACommitThatMayNeedThem() throws Exception {
        db.store(Graphs.complete(6));
        Maintained.startAs(db, "s", null, "sparsify", false, "nodeLabels", "N");
        try (StuckCommit ignored = new StuckCommit(db)) {
            db.run("MATCH (n:N {i: 1}) REMOVE n:N");
            assertThat(
                            db.errorOf(
                                    "MATCH (n {i: 0}) SET n.stock = 1 WITH n CALL spectral.communities.stats({maintained: 's'}) YIELD nodeCount RETURN nodeCount"))
                    .contains("Commit first");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"maintained: 's'", "relationshipTypes: 'G'"})
    void aHalfReadCallNamesNoNodeThatWasDeletedSince(String source) {
        db.run(RING, "count", 300, "reach", 2);
        Maintained.startAs(db, "s", null, "sparsify", false);
        try (Transaction open = db.embedded().beginTx();
                Result rows = open.execute(EACH.replace("maintained: 's'", source))) {
            rows.next();
            List<Long> deleted = db
                    .run("MATCH (n:N) WHERE n.i % 2 = 1 AND n.i > 20 WITH n, id(n) AS id DETACH DELETE n RETURN id")
                    .stream()
                    .map(row -> row.get(0).asLong())
                    .toList();
            // Cypher has fetched one row ahead.
            assertThat(rows.stream().skip(1).flatMap(row -> row.values().stream()))
                    .isNotEmpty()
                    .doesNotContainAnyElementsOf(deleted);
        }
    }

    @Test
    void recommendationsAreWrittenWhileOrdersAreDeleted() {
        db.run(
                "UNWIND range(0, 59) AS i CREATE (p:Product {i: i}) WITH collect(p) AS products UNWIND range(0, 1499) AS o CREATE (order:Order {o: o}) WITH order, o, products UNWIND range(1, 3) AS line WITH order, products[(o * line + line) % 60] AS p CREATE (order)-[:G {w: 1}]->(p)");
        Maintained.startAs(db, "s", null, "sparsify", false, "cooccurrence", "TARGET");
        CompletableFuture<Void> deletes = Threads.run(() -> IntStream.range(0, 400)
                .forEach(o -> db.run("MATCH (order:Order {o: $o}) DETACH DELETE order", "o", o)));
        try {
            do {
                assertThat(db.call(
                                        "recommend.write",
                                        map(
                                                "maintained",
                                                "s",
                                                "each",
                                                "NODE",
                                                "topK",
                                                1,
                                                "writeRelationshipType",
                                                "NEXT",
                                                "replace",
                                                true))
                                .get("relationshipsWritten")
                                .asLong())
                        .isPositive();
            } while (!deletes.isDone());
        } finally {
            deletes.join();
        }
    }

    @Test
    void theListenerIsThereOnlyWhileSomethingIsMaintained() {
        GlobalTransactionEventListeners listeners = db.part(GlobalTransactionEventListeners.class);
        assertThat(listeners.getDatabaseTransactionEventListeners("neo4j")).isEmpty();
        Maintained graph = Maintained.start(db);
        assertThat(listeners.getDatabaseTransactionEventListeners("neo4j")).hasSize(1);
        graph.call("drop");
        assertThat(listeners.getDatabaseTransactionEventListeners("neo4j")).isEmpty();
    }

    @Test
    void aCommitThatBeganBeforeThereWasAListenerIsNotMissed() throws Exception {
        db.store(Graphs.complete(6));
        CompletableFuture<Maintained> started;
        try (StuckCommit ignored = new StuckCommit(db, "CREATE (:Stuck)-[:G {w: 1}]->()")) {
            started = Threads.supply(() -> Maintained.startAs(db, "s", null));
            assertThatThrownBy(() -> started.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
        }
        assertThat(started.join().assertFollows().count("relationshipCount")).isEqualTo(16);
    }

    @Test
    void aBackupOfAllDatabasesHasTheDefinitions(@TempDir Path folder) throws IOException {
        Map<String, Object> keys;
        try (RestartableDatabase first = new RestartableDatabase(folder.resolve("first"))) {
            first.store(Graphs.complete(30));
            keys = Maintained.start(first, "epsilon", 0.6).keys();
        }
        for (String part : List.of("data/databases", "data/transactions")) {
            FileUtils.copyDirectory(
                    folder.resolve("first").resolve(part),
                    Files.createDirectories(folder.resolve("second").resolve(part)));
        }
        try (RestartableDatabase second = new RestartableDatabase(folder.resolve("second"))) {
            second.rows("MATCH (n {i: 0}) DETACH DELETE n");
            assertThat(new Maintained(second, "s", keys).assertFollows().count("nodeCount"))
                    .isEqualTo(29);
        }
    }

    /** Takes all of the budget but this share of what is in use. */
    private AllocationFailure.Ballast leaveFree(double share) {
        return AllocationFailure.leaveFree(
                plugin.budget(), (long) (share * plugin.budget().heldBytes()));
    }
}
