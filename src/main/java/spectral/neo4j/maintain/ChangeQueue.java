package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.memory.Arena;
import spectral.memory.LongList;
import spectral.memory.MemoryBudget;

/**
 * The bounded off-heap queue from committing threads to one worker, at 48 bytes a change. Adding never waits for the
 * worker, which holds the lock only to swap the buffer. A queue that cannot take a change is spoilt until it is reset.
 */
public final class ChangeQueue implements Changes, AutoCloseable {
    private static final int WORDS = 6;
    private static final long RELATIONSHIP = 0;
    private static final long LABELS = 1;
    private static final long OUTPUT = 2;

    private final Arena arena;
    private final long limit;
    private final Runnable wakeWorker;
    private LongList waiting;
    private @Nullable String spoiltBy;

    // Changes count as pending from their commit until the sparsifier reflects them.
    private long takenCount;
    // Of all changes ever, those that have come and those that were drained. Spoiling counts as one.
    private long arrived;
    private long drained;
    private long waitingSince;
    private long takenSince;
    // The part of those taken that came after the last mark.
    private long unmarkedCount;
    private long unmarkedSince;

    public ChangeQueue(MemoryBudget budget, long limit, Runnable wakeWorker) {
        arena = new Arena(budget);
        this.limit = limit;
        this.wakeWorker = wakeWorker;
        waiting = new LongList(arena);
    }

    long limit() {
        return limit;
    }

    public long heldBytes() {
        return arena.heldBytes();
    }

    @Override
    public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
        add(RELATIONSHIP, id, source, target, oldWeight, newWeight);
    }

    @Override
    public void labels(long node) {
        add(LABELS, node, 0, 0, 0, 0);
    }

    @Override
    public void output(long id, long source, long target) {
        add(OUTPUT, id, source, target, 0, 0);
    }

    public synchronized void spoil(String reason) {
        if (spoiltBy == null) {
            arrived++;
            startWaiting();
            spoiltBy = reason;
            waiting.close();
        }
    }

    /** Forgets what was missed and what is waiting, for a fresh scan. */
    public synchronized void reset() {
        take();
        spoiltBy = null;
        waiting.close();
        waiting = new LongList(arena);
    }

    /** Hands over all that is waiting, in order, and returns whether there was anything. */
    public boolean drainInto(Changes changes) {
        return drainInto(changes, () -> {});
    }

    /** The same. No change comes between the last that it hands over and {@code atTheCut}. */
    public boolean drainInto(Changes changes, Runnable atTheCut) {
        try (LongList taken = swap(atTheCut)) {
            for (long at = 0; at < taken.size(); at += WORDS) {
                long id = taken.get(at + 1);
                if (taken.get(at) == RELATIONSHIP) {
                    changes.relationship(
                            id,
                            taken.get(at + 2),
                            taken.get(at + 3),
                            Double.longBitsToDouble(taken.get(at + 4)),
                            Double.longBitsToDouble(taken.get(at + 5)));
                } else if (taken.get(at) == LABELS) {
                    changes.labels(id);
                } else {
                    changes.output(id, taken.get(at + 2), taken.get(at + 3));
                }
            }
            return taken.size() > 0;
        }
    }

    /** The sparsifier in memory now reflects all that was drained. */
    public synchronized void mark() {
        unmarkedCount = 0;
    }

    /** The written sparsifier now reflects all that was drained before the last mark. */
    public synchronized void acknowledge() {
        takenCount = unmarkedCount;
        takenSince = unmarkedSince;
    }

    /** Marks the present moment: whoever has {@link #drained} this many has every commit that was acknowledged by now. */
    public synchronized long arrived() {
        return arrived;
    }

    public synchronized long drained() {
        return drained;
    }

    public synchronized boolean isSpoilt() {
        return spoiltBy != null;
    }

    /** Whether it should be drained before the next round, lest it overflow. */
    public synchronized boolean isFilling() {
        return spoiltBy != null || waitingCount() > limit / 8;
    }

    public synchronized boolean hasWaiting() {
        return waiting.size() > 0 || spoiltBy != null;
    }

    public synchronized long pendingCount() {
        return takenCount + waitingCount();
    }

    public synchronized long lagMillis() {
        return pendingCount() == 0 ? 0 : (System.nanoTime() - (takenCount > 0 ? takenSince : waitingSince)) / 1_000_000;
    }

    @Override
    public synchronized void close() {
        spoil("it was closed");
        arena.close();
    }

    private synchronized void add(long kind, long id, long source, long target, double oldWeight, double newWeight) {
        if (waiting.size() / WORDS >= limit) {
            spoil("more than " + limit + " updates were waiting");
        }
        arrived++;
        if (spoiltBy != null) {
            return;
        }
        startWaiting();
        try {
            waiting.add(kind);
            waiting.add(id);
            waiting.add(source);
            waiting.add(target);
            waiting.add(Double.doubleToRawLongBits(oldWeight));
            waiting.add(Double.doubleToRawLongBits(newWeight));
        } catch (RuntimeException noRoom) {
            spoil("there was no memory to queue an update");
        }
        if (waitingCount() == limit / 8 + 1) {
            wakeWorker.run();
        }
    }

    private void startWaiting() {
        if (!hasWaiting()) {
            waitingSince = System.nanoTime();
            wakeWorker.run();
        }
    }

    private synchronized LongList swap(Runnable atTheCut) {
        if (spoiltBy != null) {
            throw new OutOfStep(spoiltBy);
        }
        atTheCut.run();
        take();
        LongList taken = waiting;
        waiting = new LongList(arena);
        return taken;
    }

    private void take() {
        drained = arrived;
        takenSince = takenCount == 0 ? waitingSince : takenSince;
        takenCount += waitingCount();
        unmarkedSince = unmarkedCount == 0 ? waitingSince : unmarkedSince;
        unmarkedCount += waitingCount();
    }

    private long waitingCount() {
        return spoiltBy == null ? waiting.size() / WORDS : 1;
    }
}
