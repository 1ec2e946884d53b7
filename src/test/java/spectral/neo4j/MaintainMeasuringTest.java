package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.waitUntil;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.neo4j.Maintained.Status;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

/** The status row's ε is true, and a miss is mended without anyone asking. */
@Timeout(240)
class MaintainMeasuringTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @CsvSource({"sketch, H", "sketch,", "bundle, H", "resistance, H"})
    void startWaitsForAMeasurementAndOneFollowsTheLastCommit(String method, String type) {
        db.store(Graphs.random(110, 1, 1, 1));
        Maintained sparsifier = Maintained.startAs(db, "s", type, "method", method);
        Status first = sparsifier.call("list");
        assertThat(first.row()).containsEntry("updatesSinceMeasured", 0L);
        assertThat((Double) first.row().get("epsilon")).isBetween(0.0, 0.5);
        sparsifier.assertFollows();

        db.run("MATCH ({i: 0})-[r:G]->(b) WHERE b.i < 4 SET r.w = 7.0");
        assertThat(sparsifier.await().count("updatesSinceMeasured")).isEqualTo(3);
        assertThat(sparsifier.assertMeasured().rebuilds()).isZero();
    }

    @Test
    void withoutCertifyNothingIsMeasuredAndTheReserveIsKept() {
        db.store(Graphs.complete(120));
        Status lean = Maintained.start(db).assertFollows();
        Status reserve = Maintained.startAs(db, "t", "T", "certify", false).assertFollows();
        assertThat(reserve.row().get("epsilon")).isNull();
        assertThat(lean.count("keptCount")).isLessThanOrEqualTo(11 * 120);
        assertThat(reserve.count("keptCount")).isGreaterThan(12 * 120);
    }

    @Test
    @Tag("long")
    void deletesAimedAtTheSampleAreUndone() {
        db.store(Graphs.cliqueChain(300, 1, 1, 20_000));
        Maintained sparsifier = Maintained.start(db);
        for (int round = 0; round < 12; round++) {
            db.run("""
                    MATCH (a)-[:H]-(b) WHERE a.i < 300 <= b.i
                    MATCH (a)-[r:G]-(b) DELETE r""");
            sparsifier.await();
        }
        assertThat(sparsifier.assertMeasured().rebuilds()).isPositive();
    }

    @Test
    @Tag("long")
    void aGraphThatDoesNotFitIsStreamed() {
        try (TestDatabase small = new TestDatabase(5L << 20)) {
            TestGraph graph = Graphs.complete(200);
            graph.edges()
                    .addAll(Collections.nCopies(9, List.copyOf(graph.edges())).stream()
                            .flatMap(List::stream)
                            .toList());
            assertThat(graph.size() * 28L).as("bytes to hold it").isGreaterThan(5L << 20);
            small.store(graph);
            Maintained sparsifier = Maintained.start(small);
            Status status = sparsifier.call("list");
            assertThat(status.row()).containsEntry("lastError", null).containsEntry("updatesSinceMeasured", 0L);
            double exact =
                    DenseJudge.measure(graph, small.read(200, "H", "weight")).epsilon();
            assertThat((Double) status.row().get("epsilon")).isBetween(exact, Math.min(0.5, exact + 0.02));
        }
    }

    @Test
    void whatCannotBeMeasuredIsSaidAndStillFollowed() {
        db.store(new TestGraph(4).add(0, 1, 1).add(2, 3, 1));
        Maintained sparsifier = Maintained.start(db);
        db.run("MATCH (a)-[r:G]->() SET r.w = CASE a.i WHEN 0 THEN 1e300 ELSE 1e-300 END");
        waitUntil(() -> sparsifier.call("list").text("lastError") != null);
        Status status = sparsifier.await();
        assertThat(status.text("lastError")).contains("cannot be measured", "safety margin", "orders of magnitude");
        assertThat(status.text("state")).isEqualTo("CURRENT");
        assertThat(status.count("updatesSinceMeasured")).isPositive();
        db.run("MATCH ()-[r:G]->() SET r.w = 2.0");
        assertThat(sparsifier.assertMeasured().text("lastError")).isNull();
    }
}
