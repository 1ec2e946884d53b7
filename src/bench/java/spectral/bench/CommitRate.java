package spectral.bench;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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
        return perSecond(
                driver,
                writers,
                length,
                writer -> session -> streams.get(writer).commit(session, updatesPerCommit));
    }

    long deadlocks() {
        return streams.stream().mapToLong(Updates::deadlocks).sum();
    }

    /** The rate of any work, from clients that never pause. Each gets the work for its number, and a session of its own. */
    static double perSecond(Driver driver, int clients, Duration length, IntFunction<Consumer<Session>> work) {
        long start = System.nanoTime();
        long end = start + length.toNanos();
        List<CompletableFuture<Long>> counts = IntStream.range(0, clients)
                .mapToObj(client -> Threads.supply(() -> repeat(driver, work.apply(client), end)))
                .toList();
        long done = counts.stream().mapToLong(CompletableFuture::join).sum();
        return done * 1e9 / (System.nanoTime() - start);
    }

    private static long repeat(Driver driver, Consumer<Session> work, long end) {
        long done = 0;
        try (Session session = driver.session()) {
            for (; System.nanoTime() < end; done++) {
                work.accept(session);
            }
        }
        return done;
    }
}
