package spectral.neo4j.maintain;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.live.Background;
import spectral.memory.Arena;
import spectral.memory.LongArray;

/** Runs a scan on a second thread, which leaves what it reads in a ring. The ring is long, since a visitor works in bursts. */
final class ReadAhead implements Store.Visitor {
    private static final int WORDS = 4;
    private static final int STEP = 1 << 10;
    private static final long MOST_RELATIONSHIPS = 1 << 20;
    private static final int FREE_PER_RING = 16;
    private static final long POLL_NANOS = 200_000;

    private final LongArray ring;
    private final long mask;
    private Progress cancellation = Progress.NONE;
    private long read;
    private volatile long shown;
    private volatile long visited;

    private ReadAhead(Arena arena, long expected) {
        long fitting = arena.freeBytes() / FREE_PER_RING / (WORDS * Long.BYTES);
        mask = Long.highestOneBit(Math.max(2 * STEP, Math.min(Math.min(expected / 4, fitting), MOST_RELATIONSHIPS)))
                - 1;
        ring = arena.longs(WORDS * (mask + 1));
    }

    /** The visitor is called on this thread. */
    static void scan(Job job, long expected, BiConsumer<Job, Store.Visitor> scan, Store.Visitor visitor) {
        try (Arena scratch = job.arena().child()) {
            ReadAhead ahead = new ReadAhead(scratch, expected);
            try (Background<Long> reading =
                    new Background<>("spectral-read", job, own -> ahead.fill(own, scan), () -> {})) {
                while (!reading.isDone() || ahead.visited < ahead.shown) {
                    job.progress().stopIfCancelled();
                    ahead.drainSome(visitor);
                }
                reading.result();
            }
        }
    }

    @Override
    public void visit(long id, long source, long target, double weight) {
        long at = WORDS * (read & mask);
        ring.set(at, id);
        ring.set(at + 1, source);
        ring.set(at + 2, target);
        ring.set(at + 3, Double.doubleToRawLongBits(weight));
        if (++read % STEP == 0) {
            shown = read;
            while (read + STEP - visited > mask + 1) {
                cancellation.stopIfCancelled();
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    private long fill(Job job, BiConsumer<Job, Store.Visitor> scan) {
        cancellation = job.progress();
        scan.accept(job, this);
        shown = read;
        return read;
    }

    private void drainSome(Store.Visitor visitor) {
        long from = visited;
        long end = Math.min(shown, from + STEP);
        if (end == from) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        for (long next = from; next < end; next++) {
            long at = WORDS * (next & mask);
            visitor.visit(ring.get(at), ring.get(at + 1), ring.get(at + 2), Double.longBitsToDouble(ring.get(at + 3)));
        }
        visited = end;
    }
}
