package spectral.bench;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;
import spectral.testing.Threads;

/** Writers that commit updates to one server, as fast as it answers. */
record CommitRate(Driver driver, List<Updates> streams, int updatesPerCommit) {
    static final int MOST_WRITERS = 4;

    static CommitRate on(Driver driver) {
        return new CommitRate(driver, Updates.forWriters(driver, MOST_WRITERS), 1);
    }

    double perSecond(int writers, Duration length) {
        long start = System.nanoTime();
        long end = start + length.toNanos();
        List<CompletableFuture<Long>> counts = streams.subList(0, writers).stream()
                .map(stream -> Threads.supply(() -> write(stream, end)))
                .toList();
        long commits = counts.stream().mapToLong(CompletableFuture::join).sum();
        return commits * 1e9 / (System.nanoTime() - start);
    }

    private long write(Updates stream, long end) {
        long commits = 0;
        try (Session session = driver.session()) {
            for (; System.nanoTime() < end; commits++) {
                stream.commit(session, updatesPerCommit);
            }
        }
        return commits;
    }
}
