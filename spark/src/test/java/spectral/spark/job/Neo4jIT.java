package spectral.spark.job;

import static org.apache.spark.sql.RowFactory.create;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.spark.LocalSpark.SPARK;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.graph.InputException;
import spectral.server.ChildProcess;
import spectral.server.TestServer;
import spectral.spark.LocalSpark;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** To and from a real Neo4j with the plugin in it. */
@Timeout(600)
class Neo4jIT {
    private static final String ODD_TYPE = "H`]->() //";

    @Test
    void aRoundTripPassesVerifyAndARetryDoublesNothing() throws IOException, InterruptedException {
        try (TestServer db = new TestServer(
                "spark-test",
                TestServer.small()
                        .withSetting(TestServer.AUTHENTICATION, "true")
                        .withSetting("db.lock.acquisition.timeout", "1s"))) {
            db.store(Graphs.random(260, 1, 1, 1).add(5, 0, 3));
            db.run("MATCH (a {i: 0}), (b {i: 9}) CREATE (a)-[:$($type) {weight: 1e9}]->(b)", "type", ODD_TYPE);

            ChildProcess job = SparkHome.submit(
                    "local[2]",
                    Map.of("NEO4J_PASSWORD", TestServer.PASSWORD),
                    "--neo4j",
                    db.process().boltUri().toString(),
                    "--type",
                    "G",
                    "--weight-property",
                    "w",
                    "--partitions",
                    "3",
                    "--write-type",
                    ODD_TYPE,
                    "--key-property",
                    "i",
                    "--replace");
            job.awaitSuccess();

            Record verified = db.run(
                            "CALL spectral.verify({relationshipTypes: 'G', relationshipWeightProperty: 'w', candidateRelationshipType: $type})",
                            "type",
                            ODD_TYPE)
                    .get(0);
            assertThat(verified.get("epsilon").asDouble()).isBetween(0.1, 0.502);
            assertThat(db.count(ODD_TYPE))
                    .isEqualTo(verified.get("keptCount").asLong())
                    .isLessThanOrEqualTo(16 * 260);
            assertThat(job.output()).contains("keptCount=" + db.count(ODD_TYPE)).doesNotContain(TestServer.PASSWORD);

            Neo4jAddress address = new Neo4jAddress(db.process().boltUri().toString(), null);
            assertRetriesAndFailuresLeaveNoExtras(db, new Neo4jSink(address, "TWICE", "weight", null, "one run"));
            assertALargeResultIsWrittenInParts(db, address);
            assertTheLastDeleteIsRetried(db, address);
            assertAReusedIdIsNoticedByItsKey(db, address);
            assertAHoldKeepsIdsAndItsLossFailsTheWrite(db, address);
            assertAnIndexAloneIsNoRelationship(db, address);
            assertAReadingSessionCannotWrite(address);
            assertBadInputIsNamed(db, address.uri());
        }
    }

    private static void assertRetriesAndFailuresLeaveNoExtras(TestServer db, Neo4jSink sink) {
        List<Row> edges = db.run("MATCH (a {i: 0})-[:G]->(b) RETURN elementId(a), elementId(b)").stream()
                .map(row -> create(row.get(0).asString(), row.get(1).asString(), 1.0))
                .toList();
        List<List<Object>> cells = edges.stream()
                .map(row -> List.of(row.get(0), row.get(1), row.get(2)))
                .toList();
        try (Session session = db.session()) {
            session.executeWrite(transaction -> sink.link(transaction, cells.subList(0, 100), false));
            session.executeWrite(transaction -> sink.link(transaction, cells, true));
        }
        assertThat(db.count("TWICE")).isEqualTo(259);

        String gone = db.run("CREATE (n) WITH n, elementId(n) AS id DELETE n RETURN id")
                .get(0)
                .get(0)
                .asString();
        List<Row> stale = List.of(edges.get(0), create(edges.get(0).get(0), gone, 1.0));
        assertThatThrownBy(() -> new Neo4jSink(sink.address(), "TWICE", "weight", null, "another run")
                        .write(LocalSpark.frame("a STRING, b STRING, w DOUBLE", stale, 1), () -> {}))
                .hasMessageContaining("was deleted");
        assertThat(db.count("TWICE")).isEqualTo(259);
    }

    /** The rows together pass the limit on one message, which {@link LocalSpark} sets low. */
    private static void assertALargeResultIsWrittenInParts(TestServer db, Neo4jAddress address) {
        Record ends = db.run("MATCH (a {i: 0}), (b {i: 1}) RETURN elementId(a), elementId(b)")
                .get(0);
        List<Row> rows = IntStream.range(0, 12_000)
                .mapToObj(i -> create(ends.get(0).asString(), ends.get(1).asString(), 1.0, "x".repeat(200) + i))
                .toList();
        new Neo4jSink(address, "LARGE", "weight", null, "run")
                .write(LocalSpark.frame("a STRING, b STRING, w DOUBLE, c STRING", rows, 12), () -> {});
        assertThat(db.count("LARGE")).isEqualTo(12_000);
    }

    /** The first try at deleting an old relationship times out on a lock. */
    private static void assertTheLastDeleteIsRetried(TestServer db, Neo4jAddress address) {
        db.run("CREATE ()-[:LOCKED]->()");
        Record ends = db.run("MATCH (a {i: 0}), (b {i: 1}) RETURN elementId(a), elementId(b)")
                .get(0);
        List<Row> row = List.of(create(ends.get(0).asString(), ends.get(1).asString(), 1.0));
        CompletableFuture<Void> writing;
        try (Session session = db.session();
                Transaction holder = session.beginTransaction()) {
            holder.run("MATCH ()-[r:LOCKED]->() SET r.held = true").consume();
            writing = Threads.run(() -> new Neo4jSink(address, "LOCKED", "weight", null, "run")
                    .write(LocalSpark.frame("a STRING, b STRING, w DOUBLE", row, 1), () -> {}));
            while (db.count("LOCKED") < 2 && !writing.isDone()) {
                LockSupport.parkNanos(10_000_000);
            }
            assertThatThrownBy(() -> writing.get(3, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
        }
        writing.join();
        assertThat(db.count("LOCKED")).isOne();
    }

    /** A node that has taken over a deleted one's id looks just like one whose key has changed. */
    private static void assertAReusedIdIsNoticedByItsKey(TestServer db, Neo4jAddress address) {
        Record ends = db.run("CREATE (a {code: 'x y'}), (b {code: 2}) RETURN elementId(a), elementId(b)")
                .get(0);
        List<Row> row =
                List.of(create(ends.get(0).asString() + " x y", ends.get(1).asString() + " 2", 1.0));
        new Neo4jSink(address, "KEYED", "weight", "code", "run")
                .write(LocalSpark.frame("a STRING, b STRING, w DOUBLE", row, 1), () -> {});
        db.run("MATCH (b {code: 2}) SET b.code = 3");
        assertThatThrownBy(() -> new Neo4jSink(address, "KEYED", "weight", "code", "later run")
                        .write(LocalSpark.frame("a STRING, b STRING, w DOUBLE", row, 1), () -> {}))
                .hasMessageContaining("its key changed");
        assertThat(db.count("KEYED")).isOne();
    }

    private static void assertAHoldKeepsIdsAndItsLossFailsTheWrite(TestServer db, Neo4jAddress address)
            throws InterruptedException {
        try (IdHold hold = new IdHold(address)) {
            Record ends = db.run("CREATE (a:Held), (b:Held), (c:Gone) RETURN elementId(a), elementId(b), id(c)")
                    .get(0);
            db.run("MATCH (c:Gone) DELETE c");
            for (int second = 0; second < 4; second++) {
                Thread.sleep(1000);
                assertThat(db.run("UNWIND range(1, 300) AS i CREATE (n) RETURN id(n)"))
                        .noneMatch(row -> row.get(0).equals(ends.get(2)));
            }
            Dataset<Row> edge = LocalSpark.frame(
                    "a STRING, b STRING, w DOUBLE",
                    List.of(create(ends.get(0).asString(), ends.get(1).asString(), 1.0)),
                    1);
            new Neo4jSink(address, "HELD", "weight", null, "run").write(edge, hold::requireUnbroken);
            db.run(
                    "TERMINATE TRANSACTIONS $ids",
                    "ids",
                    db.run(
                                    "SHOW TRANSACTIONS YIELD transactionId, currentQuery WHERE currentQuery = '' RETURN collect(transactionId)")
                            .get(0)
                            .get(0));
            assertThatThrownBy(() ->
                            new Neo4jSink(address, "LOST", "weight", null, "run").write(edge, hold::requireUnbroken))
                    .hasMessageContaining("--key-property");
            assertThat(List.of(db.count("HELD"), db.count("LOST"))).containsExactly(1L, 0L);
        }
    }

    private static void assertAnIndexAloneIsNoRelationship(TestServer db, Neo4jAddress address) {
        db.run("CREATE INDEX FOR ()-[r:INDEXED]-() ON (r.weight)");
        assertThat(address.knownTypes(AccessMode.READ)).contains("INDEXED");
        assertThat(address.hasRelationships("INDEXED", AccessMode.READ)).isFalse();
        assertThat(address.hasRelationships("G", AccessMode.READ)).isTrue();
    }

    private static void assertAReadingSessionCannotWrite(Neo4jAddress address) {
        try (Driver driver = address.connect();
                Session session = address.open(driver, AccessMode.READ)) {
            assertThatThrownBy(() -> session.run("CREATE ()").consume()).hasMessageContaining("read access mode");
        }
    }

    private static void assertBadInputIsNamed(TestServer db, String uri) {
        db.run("MATCH ({i: 3})-[r:G]->({i: 4}) SET r.w = '0.5'");
        Map.of(
                        List.of("G", "NEW"),
                        "toFloat",
                        List.of("G", "TWICE"),
                        "--replace",
                        List.of("G", "G"),
                        "never changed",
                        List.of("GG", "NEW"),
                        "no relationships of type")
                .forEach((types, words) -> assertThatThrownBy(() -> SparsifyJob.run(
                                SPARK,
                                new Arguments(
                                        "--neo4j",
                                        uri,
                                        "--type",
                                        types.get(0),
                                        "--weight-property",
                                        "w",
                                        "--write-type",
                                        types.get(1))))
                        .isInstanceOf(InputException.class)
                        .hasMessageContaining(words));
        assertThat(db.count("NEW")).isZero();
    }
}
