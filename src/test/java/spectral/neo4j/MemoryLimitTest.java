package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.neo4j.TestDatabase.config;
import static spectral.neo4j.TestDatabase.waitUntil;
import static spectral.testing.Queries.map;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import spectral.graph.InputException;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.testing.Graphs;

class MemoryLimitTest {
    private static final String STREAM = "CALL spectral.sparsify.stream({relationshipTypes: 'G', nodeLabels: 'Small'})";
    private static TestDatabase db;

    @BeforeAll
    static void start() {
        db = new TestDatabase(1 << 20);
        db.store(Graphs.complete(300));
        db.run("MATCH (n) WHERE n.i < 40 SET n:Small");
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @AfterEach
    void memoryAndThreadsAreReleased() {
        assertThat(db.offHeapBytes()).isZero();
        waitUntil(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("spectral-worker")));
    }

    @Test
    void aJobThatWillNotFitIsRefusedFromCountsAndSudoStillMeetsTheLimit() {
        assertThat(db.error("sparsify.stats", config()))
                .contains("1.2 MiB is needed", "limit is 1.0 MiB", "spectral.memory.limit", "sudo");
        assertThat(db.error("sparsify.stats", config("sudo", true)))
                .contains("limit is 1.0 MiB", "spectral.memory.limit")
                .doesNotContain("sudo");
    }

    @Test
    void aStreamCutShortByLimitIsFreed() {
        assertThat(db.run(STREAM + " YIELD weight RETURN weight LIMIT 1")).hasSize(1);
    }

    @Test
    void aStreamHoldsItsMemoryUntilItsTransactionEnds() {
        for (boolean terminated : new boolean[] {false, true}) {
            try (Transaction transaction = db.embedded().beginTx()) {
                Result rows = transaction.execute(STREAM, map());
                rows.next();
                assertThat(db.offHeapBytes()).isPositive();
                if (terminated) {
                    transaction.terminate();
                    assertThatThrownBy(rows::resultAsString).hasMessageContaining("terminated");
                }
            }
            assertThat(db.offHeapBytes()).isZero();
        }
    }

    @Test
    void jobsShareTheHeapAllowance() {
        HeapAllowance heap = new HeapAllowance(100);
        try (HeapAllowance.Claim second = heap.claim()) {
            try (HeapAllowance.Claim first = heap.claim()) {
                first.raiseTo(30);
                first.raiseTo(60);
                assertThatThrownBy(() -> second.raiseTo(41))
                        .isInstanceOf(InputException.class)
                        .hasMessageContainingAll("60 bytes", "server.memory.heap.max_size");
            }
            second.raiseTo(100);
        }
    }
}
