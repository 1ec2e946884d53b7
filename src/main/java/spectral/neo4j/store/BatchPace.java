package spectral.neo4j.store;

import java.time.Duration;
import java.util.function.LongSupplier;

/** How many changes the next batch takes, and how long it tries for users' locks while it holds its own. */
public final class BatchPace {
    private static final Duration LONG_PATIENCE = Duration.ofMillis(20);
    private static final long CAUTION_NANOS = Duration.ofSeconds(1).toNanos();

    private final int largest;
    private final int largestWhenCautious;
    private final Duration patience;
    private final LongSupplier nanoClock;
    private int size;
    private long cautiousUntil;

    private BatchPace(int largest, int largestWhenCautious, Duration patience, LongSupplier nanoClock) {
        this.largest = largest;
        this.largestWhenCautious = largestWhenCautious;
        this.patience = patience;
        this.nanoClock = nanoClock;
        size = largest;
        cautiousUntil = nanoClock.getAsLong();
    }

    /** For a write that a caller waits for. */
    static BatchPace bulk() {
        return new BatchPace(5_000, 5_000, LONG_PATIENCE, System::nanoTime);
    }

    /**
     * For writes that run beside users' own all the time. Users who queue behind a batch keep their locks meanwhile, and so
     * deadlock with each other more often. Among busy users a batch therefore holds few locks, and briefly.
     */
    public static BatchPace background(LongSupplier nanoClock) {
        return new BatchPace(250, 25, Duration.ofMillis(1), nanoClock);
    }

    /** For a maintained sparsifier's first result: in bulk, until it meets a user's lock. */
    public static BatchPace firstResult(LongSupplier nanoClock) {
        return new BatchPace(5_000, 25, Duration.ofMillis(1), nanoClock);
    }

    int size() {
        return size;
    }

    /** A lone change holds up few others, and has to get its turn even at a node that is nearly always locked. */
    Duration patience() {
        return size == 1 ? LONG_PATIENCE : patience;
    }

    void committed() {
        boolean cautious = nanoClock.getAsLong() - cautiousUntil < 0;
        size = Math.min(cautious ? largestWhenCautious : largest, 2 * size);
    }

    void contended() {
        cautiousUntil = nanoClock.getAsLong() + CAUTION_NANOS;
        size = Math.max(1, Math.min(largestWhenCautious, size / 4));
    }
}
