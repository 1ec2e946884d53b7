package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.testing.Graphs;

/** A full queue and a full memory budget cost the sparsifier something, and the user's commits nothing. */
@Tag("long")
@Timeout(120)
class MaintainLimitsTest {
    private static final long QUEUE_SIZE = 1024;
    private static final String TOO_MUCH = "UNWIND range(1, 50000) AS i CREATE (:Extra)-[:G {w: 1.0}]->(:Extra)";
    private static TestDatabase db;

    @BeforeAll
    static void start() {
        db = new TestDatabase(6L << 20, builder -> builder.withConfig(SpectralSettings.QUEUE_SIZE, QUEUE_SIZE));
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @AfterEach
    void memoryIsReleased() {
        db.empty();
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void anOverflowIsCountedAndRebuiltEvenUnderWriters() {
        String[] nodes = db.store(Graphs.random(90, 1, 1, 1));
        Maintained sparsifier = Maintained.start(db);
        db.run("MATCH ({i: 0})-[r:G]->() SET r.w = 2.0");
        sparsifier.assertFollowsWithoutRebuild();

        db.run("MATCH (a)-[r:G]->() SET r.w = r.w * (1 + a.i)");
        long rebuilds = sparsifier.assertFollows().rebuilds();
        assertThat(rebuilds).isPositive();

        try (Writers writers = new Writers(db, nodes, 0, 1)) {
            for (int round = 0; round < 3; round++) {
                db.store(Graphs.complete(50));
                writers.awaitCommits(30);
            }
        }
        assertThat(sparsifier.assertFollows().rebuilds()).isGreaterThan(rebuilds);
    }

    @Test
    void outgrowingTheMemoryLimitFailsTheSparsifierUntilItIsRebuilt() {
        db.store(Graphs.complete(30));
        Maintained sparsifier = Maintained.start(db);
        db.run(TOO_MUCH);
        assertThat(db.errorOf("CALL spectral.maintain.await('s')")).contains("spectral.memory.limit");
        assertThat(sparsifier.call("list").text("state")).isEqualTo("FAILED");
        assertThat(sparsifier.call("list").text("lastError")).contains("spectral.memory.limit");
        assertThat(db.errorOf("CALL spectral.maintain.start('t', {relationshipTypes: 'G'})"))
                .contains("spectral.memory.limit");
        assertThat(db.run("CALL spectral.maintain.list(null)")).hasSize(1);

        db.run("MATCH (n:Extra) DETACH DELETE n");
        sparsifier.call("rebuild");
        assertThat(sparsifier.assertFollows().text("state")).isEqualTo("CURRENT");
    }
}
