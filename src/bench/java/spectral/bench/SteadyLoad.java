package spectral.bench;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.testing.Threads;

/** A thread that commits updates on a fixed schedule, catching up if it falls behind, until it is closed. */
final class SteadyLoad implements AutoCloseable {
    static final int PER_SECOND = 1000;
    static final int PER_COMMIT = 10;

    private final long start = System.nanoTime();
    private final CompletableFuture<Long> updates;
    private volatile boolean closed;

    SteadyLoad(Driver driver, Updates stream) {
        updates = Threads.supply(() -> write(driver, stream));
    }

    /** Stops, and returns the number of updates committed. */
    long finish() {
        closed = true;
        return updates.join();
    }

    double secondsRun() {
        return (System.nanoTime() - start) / 1e9;
    }

    /** The status of the only sparsifier, once its ε is that of what is there. */
    static Record untilMeasured(Session session, String await) {
        Record row = session.run(await).single();
        while (row.get("updatesSinceMeasured").asLong() > 0) {
            sleepUntil(System.nanoTime() + 100_000_000);
            row = session.run("CALL spectral.maintain.list()").single();
        }
        return row;
    }

    static void sleepUntil(long nanoTime) {
        while (System.nanoTime() < nanoTime) {
            LockSupport.parkNanos(nanoTime - System.nanoTime());
        }
    }

    private long write(Driver driver, Updates stream) {
        long count = 0;
        try (Session session = driver.session()) {
            for (; !closed; count += PER_COMMIT) {
                sleepUntil(start + count * 1_000_000_000 / PER_SECOND);
                stream.commit(session, PER_COMMIT);
            }
        }
        return count;
    }

    @Override
    public void close() {
        finish();
    }
}
