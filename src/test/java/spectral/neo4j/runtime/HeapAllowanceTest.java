package spectral.neo4j.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import spectral.testing.Threads;

@Timeout(60)
class HeapAllowanceTest {
    private final HeapAllowance heap = new HeapAllowance(1000);

    @Test
    void aCallThatFitsDoesNotQueueBehindOneThatDoesNot() throws InterruptedException {
        CountDownLatch waits = new CountDownLatch(1);
        CompletableFuture<Void> large;
        try (HeapAllowance.Claim running = heap.claim();
                HeapAllowance.Claim small = heap.claim()) {
            running.raiseInTurnTo(600, () -> {});
            large = Threads.run(() -> heap.claim().raiseInTurnTo(900, waits::countDown));
            waits.await();
            small.raiseInTurnTo(100, () -> {
                throw new AssertionError("It had to wait.");
            });
            assertThat(large).isNotDone();
        }
        large.join();
    }

    @Test
    void aWorkerGrowsWhileCallsHaveAllTheRest() {
        HeapAllowance.Claim worker = heap.claimForWorker();
        worker.raiseTo(100);
        heap.claim().raiseTo(900);
        worker.raiseTo(350);
        assertThatThrownBy(() -> worker.raiseTo(351)).hasMessageContaining("Not enough heap");
    }

    @Test
    void aRestingClaimIsTakenBackOnlyWhenItIsNeeded() {
        AtomicInteger drops = new AtomicInteger();
        HeapAllowance.Claim idle = heap.claim();
        HeapAllowance.Claim other = heap.claim();
        idle.raiseTo(800);
        idle.rest(50, drops::incrementAndGet);
        other.raiseTo(200);
        assertThat(drops).hasValue(0);
        other.raiseTo(950);
        assertThat(drops).hasValue(1);
        assertThatThrownBy(() -> other.raiseTo(951)).hasMessageContaining("Not enough heap");
    }

    @Test
    void theDefaultOffHeapLimitIsNoMoreThanNeo4jLeaves() {
        assertThat(LongStream.of(500, 900, 1100).map(neo4j -> SpectralSettings.defaultLimit(1000, neo4j)))
                .containsExactly(250L, 100L, 0L);
    }

    @Test
    void aCallInsideABatchDoesNotWaitForTheBatchesHeap() {
        HeapAllowance heap = new HeapAllowance(100);
        try (HeapAllowance.Claim batch = heap.claim();
                HeapAllowance.Claim inner = heap.claim()) {
            batch.raiseInTurnTo(60, () -> {});
            batch.rest(60, () -> {});
            inner.raiseInTurnTo(30, () -> {
                throw new AssertionError("It waits for its own thread.");
            });
            assertThat(batch.room()).isEqualTo(70);
        }
    }
}
