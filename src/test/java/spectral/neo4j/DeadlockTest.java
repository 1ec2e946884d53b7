package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neo4j.graphdb.Transaction;
import spectral.graph.Progress;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.BatchPace;
import spectral.neo4j.store.BatchRunner;
import spectral.testing.TestGraph;
import spectral.testing.Threads;

@Timeout(120)
class DeadlockTest {
    @Test
    void aBatchLosesToAUserWhoHoldsFarFewerLocks() throws Exception {
        TestDatabase db = TestDatabase.emptied();
        String[] nodes = db.store(new TestGraph(41));
        List<Long> ids = db.run("MATCH (n:N) RETURN id(n) ORDER BY n.i").stream()
                .map(row -> row.get(0).asLong())
                .toList();
        AtomicReference<Transaction> own = new AtomicReference<>();
        CountDownLatch locked = new CountDownLatch(1);
        AtomicInteger tries = new AtomicInteger();
        BatchRunner runner = new BatchRunner(
                () -> {
                    own.set(db.embedded().beginTx());
                    return own.get();
                },
                new WriteConfig("H", "w", false),
                BatchPace.background(System::nanoTime));
        CompletableFuture<Void> batches;
        try (Transaction user = db.embedded().beginTx()) {
            user.acquireWriteLock(user.getNodeByElementId(nodes[40]));
            batches = Threads.run(() -> runner.run(
                    1,
                    (batch, index) -> {
                        for (int pair = 0; pair < 20; pair++) {
                            batch.create(ids.get(2 * pair), ids.get(2 * pair + 1), 1);
                        }
                        tries.incrementAndGet();
                        locked.countDown();
                        // As a commit does for a lock that the batch has not foreseen.
                        own.get().acquireWriteLock(own.get().getNodeByElementId(nodes[40]));
                    },
                    Progress.NONE));
            locked.await();
            user.getNodeByElementId(nodes[0]).setProperty("stock", 1);
            user.commit();
        }
        batches.join();
        assertThat(tries).hasValueGreaterThan(1);
        assertThat(db.count("H")).isEqualTo(20);
    }
}
