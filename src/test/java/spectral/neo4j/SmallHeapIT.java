package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.testing.Queries.map;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.server.TestServer;
import spectral.testing.Graphs;
import spectral.testing.Threads;

/** In a real server with 512 MB of heap, neither large commits nor large answers run it out, and no writer loses a deadlock to us. */
@Tag("trial")
@Timeout(900)
class SmallHeapIT {
    private static final int MEMBERS = 420_000;
    private static TestServer db;

    @BeforeAll
    static void start() {
        db = new TestServer("small-heap", TestServer.small().withJvmFlags("-Xmx512m"));
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @AfterEach
    void theServerIsWhole() throws IOException {
        db.run(
                "CALL spectral.maintain.list() YIELD name CALL spectral.maintain.drop(name, {keepRelationships: true}) YIELD state RETURN state");
        assertThat(Files.readString(db.process().home().resolve("logs/debug.log")))
                .doesNotContain("OutOfMemoryError");
    }

    @Test
    void aLargeDeleteBesideTenGraphs() {
        db.run("UNWIND range(1, 720) AS i CREATE (:Dense {i: i})");
        db.run(
                "MATCH (a:Dense) CALL (a) { MATCH (b:Dense) WHERE a.i < b.i CREATE (a)-[:D {w: 1.0}]->(b) } IN TRANSACTIONS OF 20 ROWS");
        IntStream.range(0, 10)
                .forEach(i -> db.run(
                        "CALL spectral.maintain.start($name, {relationshipTypes: 'D', relationshipWeightProperty: 'w', sparsify: false})",
                        "name",
                        "g" + i));
        for (int most : new int[] {720, 150}) {
            try {
                db.run("MATCH (a:Dense)-[r:D]->() WHERE a.i <= $most DELETE r", "most", most);
            } catch (Neo4jException refused) {
                assertThat(refused.code()).contains("MemoryPoolOutOfMemoryError");
            }
            long left = db.count("D");
            IntStream.range(0, 10)
                    .forEach(i -> assertThat(db.number(
                                    "CALL spectral.maintain.await($name) YIELD relationshipCount RETURN relationshipCount",
                                    "name",
                                    "g" + i))
                            .isEqualTo(left));
        }
    }

    @Test
    void millionsOfRowsAndAReaderWhoStops() {
        db.run("CREATE (:Group)");
        db.run(
                "MATCH (g:Group) UNWIND range(1, $count) AS i CALL (g, i) { CREATE (:Member)-[:IN]->(g) } IN TRANSACTIONS OF 10000 ROWS",
                "count",
                MEMBERS);
        db.run("CALL spectral.maintain.start('s', {relationshipTypes: 'IN', cooccurrence: 'SOURCE', sparsify: false})");
        String ask =
                "MATCH (m:Member) WITH m LIMIT $sources WITH collect(m) AS some CALL spectral.related.stream({maintained: 's', each: some, measure: 'WEIGHT', topK: $topK}) YIELD nodeId ";
        assertThat(db.number(ask + "RETURN count(*)", "sources", 8, "topK", 1_000_000))
                .isEqualTo(8L * (MEMBERS - 1));
        try (Session session = db.session()) {
            Result rows = session.run(ask + "RETURN nodeId", map("sources", 40, "topK", 500));
            rows.next();
            assertThat(Threads.supply(() -> db.number(ask + "RETURN count(*)", "sources", 1, "topK", 3)))
                    .succeedsWithin(Duration.ofMinutes(2))
                    .isEqualTo(3L);
            assertThat(rows.list()).hasSize(40 * 500 - 1);
        }
    }

    @Test
    void aLoneWriterLosesNoDeadlock() {
        db.store(Graphs.random(400, 0.07, 1, 1));
        Maintained sparsifier = Maintained.startAs(db, "written", "H");
        for (int run = 0; run < 40; run++) {
            db.run(
                    "MATCH (x:N) CALL (x) { MATCH (x)-[r:G]-() SET r.w = 0.1 + 20 * rand() } IN TRANSACTIONS OF 10 ROWS");
        }
        assertThat(sparsifier.call("audit").row()).containsEntry("exact", true);
    }
}
