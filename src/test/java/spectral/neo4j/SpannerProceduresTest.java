package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import spectral.testing.Graphs;
import spectral.testing.PathJudge;
import spectral.testing.TestGraph;

class SpannerProceduresTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void allMemoryIsFreed() {
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void theWrittenSpannerKeepsDistancesWithinTheStretch() {
        TestGraph graph = Graphs.random(60, 1, 1, 1);
        db.store(graph);

        Record summary = db.call("spanner.write", config("writeRelationshipType", "H", "stretch", 5));

        TestGraph spanner = db.read(60, "H", "weight");
        assertThat(graph.edges()).containsAll(spanner.edges());
        assertThat(PathJudge.worstStretch(graph, spanner)).isBetween(3.0, 5.0);
        assertThat(summary.get("relationshipsWritten").asInt())
                .isEqualTo(spanner.size())
                .isLessThan(120);
        assertThat(db.call("spanner.stats", config("stretch", 5))
                        .get("keptCount")
                        .asInt())
                .isEqualTo(spanner.size());
        assertThat(db.error("spanner.write", config("writeRelationshipType", "H")))
                .contains("replace");
    }

    @Test
    void theShortestParallelRelationshipCounts() {
        db.store(new TestGraph(3)
                .add(0, 1, 9)
                .add(1, 0, 2)
                .add(0, 1, 5)
                .add(1, 2, 1)
                .add(0, 2, 2.5));

        assertThat(db.run("CALL spectral.spanner.stream($c) YIELD weight RETURN weight ORDER BY weight", "c", config()))
                .extracting(row -> row.get(0).asDouble())
                .containsExactly(1.0, 2.0);
        assertThat(db.call("spanner.stats", config("stretch", 1))
                        .get("keptCount")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void badKeysAreNamed() {
        db.store(Graphs.complete(3));
        for (Object stretch : List.of(4, 0, -1, 2.5, "3")) {
            assertThat(db.error("spanner.stats", config("stretch", stretch)))
                    .contains("`stretch`", stretch.toString(), "at least 1");
        }
        assertThat(db.error("spanner.stats", config("aggregation", "SUM"))).contains("'MIN'");
        assertThat(db.error("sparsify.stats", config("aggregation", "MIN"))).contains("'SUM' or 'MAX'");
    }
}
