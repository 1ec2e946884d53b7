package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;
import static spectral.neo4j.TestDatabase.waitUntil;
import static spectral.testing.Queries.map;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

/** A user's lock on the last node holds a write at a known point, so that nothing here depends on timing. */
@Timeout(120)
class WritingTest {
    private static final int LEAVES = 12_000;
    private static final String WRITE = "CALL spectral.sparsify.write($c)";
    private static final Map<String, Object> REPLACE = config("writeRelationshipType", "H", "replace", true);

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void nothingIsLeftRunning() {
        waitUntil(() -> db.offHeapBytes() == 0);
        assertThat(db.run("CALL spectral.listProgress()")).isEmpty();
    }

    @Test
    void aUsedTypeIsRefusedUnlessReplaced() {
        db.store(Graphs.star(LEAVES));
        db.run("CREATE ()-[:H {old: true}]->()");
        assertThat(db.error("sparsify.write", config("writeRelationshipType", "H")))
                .contains("replace: true");
        for (int round = 0; round < 2; round++) {
            db.call("sparsify.write", REPLACE);
            assertThat(db.number("MATCH ()-[r:H {weight: 1.0}]->() RETURN count(r)"))
                    .isEqualTo(LEAVES);
            assertThat(db.count("H")).isEqualTo(LEAVES);
        }
    }

    @Test
    void uncommittedChangesAreSeenAndTheWriteSharesTheirFate() {
        db.store(Graphs.complete(3));
        db.run("MATCH (a {i: 0}), (b {i: 1}) CREATE (a)-[:H]->(b)");
        try (Session session = db.session();
                Transaction transaction = session.beginTransaction()) {
            transaction.run("MATCH (a {i: 0}) CREATE (a)-[:G {w: 5}]->(:N)").consume();
            assertThat(transaction
                            .run(WRITE, map("c", REPLACE))
                            .single()
                            .get("keptCount")
                            .asInt())
                    .isEqualTo(4);
            assertThat(transaction
                            .run("MATCH ()-[r:H]->() RETURN count(r)")
                            .single()
                            .get(0)
                            .asInt())
                    .isEqualTo(4);
            transaction.rollback();
        }
        assertThat(db.count("H")).isOne();
    }

    @Test
    void anUncommittedResultKeepsOtherWritersOut() {
        db.store(Graphs.complete(3));
        try (Session session = db.session();
                Transaction transaction = session.beginTransaction()) {
            transaction.run("CREATE ()").consume();
            transaction.run(WRITE, map("c", REPLACE)).consume();
            transaction.run(WRITE, map("c", REPLACE)).consume();
            assertThat(db.error("sparsify.write", REPLACE)).contains("still open");
            transaction.commit();
        }
        db.call("sparsify.write", REPLACE);
        assertThat(db.count("H")).isEqualTo(3);
    }

    @Test
    void aCallerThatOnlyHoldsLocksDoesNotWaitForItself() {
        db.store(Graphs.complete(3));
        try (var transaction = db.embedded().beginTx()) {
            transaction.getAllNodes().forEach(transaction::acquireWriteLock);
            transaction.execute(WRITE, map("c", REPLACE)).resultAsString();
            transaction.commit();
        }
        assertThat(db.count("H")).isEqualTo(3);
    }

    @Test
    void terminatingAmongTheNewOnesLeavesTheOldResult() {
        db.store(Graphs.star(LEAVES));
        db.run("CREATE ()-[:H {old: true}]->()");
        try (Session session = db.session();
                Transaction user = session.beginTransaction()) {
            CompletableFuture<Record> write =
                    writeUntilBlocked(user, "MATCH (n:N) WITH n ORDER BY id(n) DESC LIMIT 1 SET n.x = 1");
            waitUntil(() -> db.count("H") > 5000);
            Record progress = db.run("CALL spectral.listProgress()").get(0);
            assertThat(progress.get("taskName").asString()).isEqualTo("spectral.sparsify.write");
            assertThat(progress.get("progress").asString()).matches("\\d\\d%");
            assertThat(db.error("sparsify.write", REPLACE)).contains("being written by another call");
            terminate();
            assertThatThrownBy(write::join).hasMessageContaining("terminated");
            user.commit();
        }
        assertThat(db.run("MATCH ()-[r:H]->() RETURN r.old"))
                .singleElement()
                .matches(row -> row.get(0).asBoolean());
    }

    @Test
    void aWriteOnTwoThreadsIsWholeOrIsTakenBack() {
        TestGraph grid = Graphs.grid(120, 120);
        db.store(grid);
        try (Session session = db.session();
                Transaction user = session.beginTransaction()) {
            CompletableFuture<Record> write =
                    writeUntilBlocked(user, "MATCH (n:N) WITH n ORDER BY id(n) DESC LIMIT 1 SET n.x = 1");
            waitUntil(() -> db.count("H") >= 10_000);
            terminate();
            assertThatThrownBy(write::join).hasMessageContaining("terminated");
        }
        assertThat(db.count("H")).isZero();

        db.call("sparsify.write", REPLACE);

        assertThat(
                        db.number(
                                "MATCH (a)-[:G]-(b) WHERE a.i < b.i AND COUNT { (a)-[:H {weight: 1.0}]-(b) } = 1 RETURN count(*)"))
                .isEqualTo(grid.edges().size());
        assertThat(db.count("H")).isEqualTo(grid.edges().size());
    }

    @Test
    void terminatingAmongTheOldOnesLeavesTheNewResult() {
        db.store(Graphs.star(LEAVES));
        db.run("CREATE (:Old)-[:H]->()");
        CompletableFuture<Record> write;
        try (Session session = db.session();
                Transaction user = session.beginTransaction()) {
            write = writeUntilBlocked(user, "MATCH (n:Old) SET n.x = 1");
            waitUntil(() -> db.count("H") == LEAVES + 1);
            terminate();
            user.commit();
        }
        assertThatThrownBy(write::join).hasMessageContaining("terminated");
        assertThat(db.count("H")).isEqualTo(LEAVES);
        assertThat(db.number("MATCH (:Old)-[r:H]->() RETURN count(r)")).isZero();
    }

    @Test
    void aNodeDeletedMeanwhileFailsTheWriteAndNotTheUser() {
        db.store(Graphs.complete(3).beside(Graphs.grid(1, LEAVES)));
        CompletableFuture<Record> write;
        try (Session session = db.session();
                Transaction user = session.beginTransaction()) {
            // Ids are reused, and the write goes by them: it must reach this node and its neighbours last.
            write = writeUntilBlocked(
                    user,
                    "MATCH (n:N)-[:G*0..3]-(m) WITH n, min(id(m)) AS near ORDER BY near DESC LIMIT 1 DETACH DELETE n");
            waitUntil(() -> db.count("H") > 0);
            user.commit();
        }
        assertThatThrownBy(write::join).hasMessageContaining("was deleted during the call");
        assertThat(db.count("H")).isZero();
    }

    private CompletableFuture<Record> writeUntilBlocked(Transaction user, String lockingQuery) {
        user.run(lockingQuery).consume();
        return CompletableFuture.supplyAsync(() -> db.call("sparsify.write", REPLACE));
    }

    private void terminate() {
        db.run(
                "SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery WHERE currentQuery STARTS WITH 'CALL spectral.sp'"
                        + " TERMINATE TRANSACTION id YIELD message RETURN message");
    }
}
