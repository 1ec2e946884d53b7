package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.server.TestServer;
import spectral.testing.Threads;

/** Answers from a held graph in a real server with a small heap, beside writers, locks, rebuilds and many callers. */
@Tag("trial")
@Timeout(900)
class LiveAnswersIT {
    private static final int PRODUCTS = 30_000;
    private static final String ASK =
            "MATCH (p:Product {i: $i}) CALL spectral.related.stream({maintained: 's', sourceNodes: p, measure: $measure, topK: 1}) YIELD node, lagMillis RETURN node.i, lagMillis";

    private final AtomicInteger turns = new AtomicInteger();

    @Test
    void everyCallSeesTheCommitBeforeItAndEveryCallerIsAnswered() {
        try (TestServer db = new TestServer(
                "live-answers", TestServer.small().withJvmFlags("-Xmx512m", "-XX:TieredStopAtLevel=4"))) {
            db.run("CREATE INDEX FOR (p:Product) ON (p.i)");
            db.run(
                    "UNWIND range(0, $count + 1) AS i CALL (i) { CREATE (:Product {i: i}) } IN TRANSACTIONS",
                    "count",
                    PRODUCTS);
            db.run("CALL db.awaitIndexes()");
            db.run(
                    "UNWIND range(0, 2999) AS o CALL (o) { CREATE (order:Order) WITH order UNWIND range(1, 4) AS line MATCH (p:Product {i: (o * line * 7 + line) % 2000}) CREATE (order)-[:G]->(p) } IN TRANSACTIONS");
            db.run(
                    "CALL spectral.maintain.start('s', {relationshipTypes: 'G', cooccurrence: 'TARGET', writeRelationshipType: 'H'})");

            AtomicBoolean writing = new AtomicBoolean(true);
            List<CompletableFuture<Void>> writers = IntStream.range(0, 4)
                    .mapToObj(writer -> Threads.run(() -> write(db, writer, writing)))
                    .toList();
            try {
                assertSeen(db, 1000);
                CompletableFuture<Void> rebuilds = Threads.run(
                        () -> IntStream.range(0, 3).forEach(turn -> db.run("CALL spectral.maintain.rebuild('s')")));
                while (!rebuilds.isDone()) {
                    assertSeen(db, 1);
                }
                rebuilds.join();
            } finally {
                writing.set(false);
                writers.forEach(CompletableFuture::join);
            }

            try (Session session = db.session();
                    Transaction open = session.beginTransaction()) {
                db.run(
                        "MATCH (p:Product) WHERE p.i < 50 WITH collect(p) AS all CREATE (order:Order) FOREACH (p IN all | CREATE (order)-[:G]->(p))");
                open.run("MATCH (p:Product) WHERE p.i < 50 SET p.stock = 1").consume();
                assertSeen(db, 100);
            }

            db.run(
                    "MATCH (p:Product) WHERE p.i >= 2000 CALL (p) { MATCH (q:Product {i: p.i / 2}) CREATE (p)<-[:G]-(:Order)-[:G]->(q) } IN TRANSACTIONS");
            List<CompletableFuture<Void>> callers = IntStream.range(0, 32)
                    .mapToObj(caller -> Threads.run(() -> {
                        assertThat(db.run(ASK, "i", 5000 + caller, "measure", "PAGERANK"))
                                .hasSize(1);
                        assertThat(db.run("CALL spectral.communities.stats({maintained: 's', maxIterations: 1})"))
                                .hasSize(1);
                    }))
                    .toList();
            callers.forEach(CompletableFuture::join);
            assertThat(db.run("CALL spectral.maintain.audit('s')")
                            .get(0)
                            .get("exact")
                            .asBoolean())
                    .isTrue();
        }
    }

    /** Each turn sells two new products together, so that each is all that the other is related to. */
    private void assertSeen(TestServer db, int calls) {
        for (int call = 0; call < calls; call++) {
            int first = 2000 + 2 * turns.getAndIncrement();
            db.run(
                    "MATCH (a:Product {i: $i}), (b:Product {i: $i + 1}) CREATE (a)<-[:G]-(:Order)-[:G]->(b)",
                    "i",
                    first);
            assertThat(db.run(ASK, "i", first, "measure", first % 8 == 0 ? "WEIGHT" : "PAGERANK"))
                    .singleElement()
                    .satisfies(row -> assertThat(row.values())
                            .extracting(value -> value.asInt())
                            .containsExactly(first + 1, 0));
        }
    }

    private static void write(TestServer db, int writer, AtomicBoolean writing) {
        Random random = new Random(writer);
        try (Session session = db.session()) {
            while (writing.get()) {
                List<Integer> products =
                        random.ints(3, 500 * writer, 500 * (writer + 1)).boxed().toList();
                session.executeWriteWithoutResult(transaction -> transaction
                        .run(
                                "CREATE (order:Order) WITH order UNWIND $products AS i MATCH (p:Product {i: i}) CREATE (order)-[:G]->(p)",
                                map("products", products))
                        .consume());
                LockSupport.parkNanos(20_000_000);
            }
        }
    }
}
