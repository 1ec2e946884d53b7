package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A build numbers just the graph's own nodes, in the store's order. */
class MaintainNumberingTest {
    @Tag("long")
    @Test
    void theFirstResultIsWrittenInTheOrderOfTheNodes() {
        // A new store gives out its relationship ids in order.
        try (TestDatabase db = new TestDatabase(1L << 28)) {
            db.run("""
                    UNWIND range(0, 60) AS i CREATE (n {i: i}) WITH collect(n) AS nodes
                    UNWIND range(0, 60) AS step WITH nodes[step * 23 % 61] AS a, nodes[(step * 23 + 7) % 61] AS b
                    CREATE (a)-[:G {w: 1.0}]->(b)""");
            Maintained.start(db);
            List<Long> sources = db.run("MATCH (a)-[r:H]->() RETURN id(a) ORDER BY id(r)").stream()
                    .map(row -> row.get(0).asLong())
                    .toList();
            assertThat(sources).hasSize(61).isSorted();
        }
    }

    @Test
    void nodesWithNoEdgeThatCountsTakeNoMemory() {
        TestDatabase db = TestDatabase.emptied();
        try {
            db.run("UNWIND range(1, 20) AS i CREATE ()-[:G {w: 1.0, year: 2}]->()");
            long alone = bytesAfterStart(db);
            db.run("""
                    UNWIND range(1, 3000) AS i
                    CREATE ()-[:G {w: 1.0, year: 1}]->(), ()-[:G {w: 0.0, year: 2}]->(), (n)-[:G {w: 1.0, year: 2}]->(n)""");
            assertThat(bytesAfterStart(db)).isEqualTo(alone);
        } finally {
            db.dropSparsifiers();
        }
    }

    private static long bytesAfterStart(TestDatabase db) {
        db.dropSparsifiers();
        return Maintained.startAs(db, "s", null, "relationshipFilter", Map.of("year", 2), "certify", false)
                .await()
                .count("offHeapBytes");
    }
}
