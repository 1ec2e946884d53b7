package spectral.neo4j.runtime;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;

/**
 * The nodes that one database has lately deleted, in order, and the new ones that may have taken their ids. Neo4j gives a deleted node's id to a
 * new node within seconds, so only this tells whether an id in a graph in memory still names the node that it did. It keeps the last
 * million of each, in at most 32 MiB of heap, and is safe for any thread.
 */
public final class NodeDeletions {
    public static final int MOST_KEPT = 1 << 20;
    private static final int TAKEN_AT_ONCE = 256;

    private final Ring deleted = new Ring();
    private final Ring reused = new Ring();
    private final AtomicLong highestDeleted = new AtomicLong(-1);

    /** Must come before the deleting transaction ends, until when its ids are not reused. */
    public void add(long id) {
        highestDeleted.accumulateAndGet(id, Math::max);
        deleted.add(id);
    }

    /** Must come before the node is visible. */
    public void noteCreated(long id) {
        if (id <= highestDeleted.get()) {
            reused.add(id);
        }
    }

    /** How many there have been, which marks the present moment. */
    public long count() {
        return deleted.count;
    }

    public boolean remembersAllSince(long mark) {
        return deleted.count - mark <= MOST_KEPT;
    }

    /** Whether an id was deleted after that moment, up to the time of asking. It serves one thread, as the next one does. */
    public LongPredicate since(long mark) {
        return deleted.since(mark);
    }

    /**
     * Whether an id may name another node than it did in a read that ended then. A node that was deleted during the read keeps its id until the
     * read's transaction ends, so its successor is noted later.
     */
    public LongPredicate replacedSince(long epochMillis) {
        return remembersReuseSince(epochMillis)
                ? deleted.since(deleted.markAt(epochMillis)).or(reused.since(reused.markAt(epochMillis)))
                : id -> id <= highestDeleted.get();
    }

    public boolean remembersReuseSince(long epochMillis) {
        return reused.count - reused.markAt(epochMillis) < MOST_KEPT;
    }

    private static final class Ring {
        private final LongArrayList ids = new LongArrayList();
        private final LongArrayList times = new LongArrayList();
        private volatile long count;

        synchronized void add(long id) {
            if (count < MOST_KEPT) {
                ids.add(id);
                times.add(System.currentTimeMillis());
            } else {
                ids.set(placeOf(count), id);
                times.set(placeOf(count), System.currentTimeMillis());
            }
            count++;
        }

        /** By bisection, since a commit waits for this lock. */
        synchronized long markAt(long epochMillis) {
            long low = count - ids.size();
            for (long high = count; low < high; ) {
                long middle = (low + high) >>> 1;
                if (times.getLong(placeOf(middle)) < epochMillis) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            return low;
        }

        LongPredicate since(long mark) {
            LongSet found = new LongOpenHashSet(0);
            long[] taken = {mark};
            return id -> {
                while (taken[0] != count) {
                    taken[0] = copySome(taken[0], found);
                }
                return found.contains(id);
            };
        }

        private synchronized long copySome(long from, LongSet to) {
            long next = Math.max(from, count - MOST_KEPT);
            for (long end = Math.min(count, next + TAKEN_AT_ONCE); next < end; next++) {
                to.add(ids.getLong(placeOf(next)));
            }
            return next;
        }

        private static int placeOf(long number) {
            return (int) (number % MOST_KEPT);
        }
    }
}
