package spectral.neo4j.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BatchPaceTest {
    private final AtomicLong clock = new AtomicLong(-5);
    private final BatchPace background = BatchPace.background(clock::get);

    @Test
    void backgroundBatchesStaySmallUntilUsersHaveBeenQuietForAWhile() {
        int uncontended = sizeAfterManyCommits(background);

        background.contended();
        assertThat(sizeAfterManyCommits(background)).isLessThanOrEqualTo(uncontended / 10);

        clock.addAndGet(Duration.ofSeconds(2).toNanos());
        assertThat(sizeAfterManyCommits(background)).isEqualTo(uncontended);
    }

    @Test
    void lastingContentionLeavesOneChangeThatTriesLonger() {
        Duration usual = background.patience();

        for (int attempt = 0; attempt < 10; attempt++) {
            background.contended();
        }

        assertThat(background.size()).isOne();
        assertThat(background.patience()).isGreaterThan(usual);
    }

    @Test
    void bulkBatchesGrowBackAtOnce() {
        BatchPace bulk = BatchPace.bulk();
        int uncontended = bulk.size();

        bulk.contended();

        assertThat(bulk.size()).isLessThan(uncontended);
        assertThat(sizeAfterManyCommits(bulk)).isEqualTo(uncontended);
    }

    private static int sizeAfterManyCommits(BatchPace pace) {
        for (int commit = 0; commit < 20; commit++) {
            pace.committed();
        }
        return pace.size();
    }
}
