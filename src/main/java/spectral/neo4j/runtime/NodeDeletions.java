package spectral.neo4j.runtime;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.LongPredicate;

/**
 * The nodes that one database has lately deleted, in order. Neo4j gives a deleted node's id to a new node within
 * seconds, so only this tells whether an id in a graph in memory still names the node that it did. It keeps the last
 * million, in at most 16 MiB of heap, and is safe for any thread.
 */
public final class NodeDeletions {
    public static final int MOST_KEPT = 1 << 20;
    private static final int TAKEN_AT_ONCE = 256;

    // Both are rings.
    private final LongArrayList ids = new LongArrayList();
    private final LongArrayList times = new LongArrayList();
    private volatile long count;

    /** Must come before the deleting transaction ends, until when its ids are not reused. */
    public synchronized void add(long id) {
        if (count < MOST_KEPT) {
            ids.add(id);
            times.add(System.currentTimeMillis());
        } else {
            ids.set(placeOf(count), id);
            times.set(placeOf(count), System.currentTimeMillis());
        }
        count++;
    }

    /** How many there have been, which marks the present moment. */
    public long count() {
        return count;
    }

    public boolean remembersAllSince(long mark) {
        return count - mark <= MOST_KEPT;
    }

    public Since since(long mark) {
        return new Since(mark);
    }

    public synchronized Since sinceMillis(long epochMillis) {
        long mark = count;
        while (count - mark < ids.size() && times.getLong(placeOf(mark - 1)) >= epochMillis) {
            mark--;
        }
        return new Since(mark);
    }

    private static int placeOf(long number) {
        return (int) (number % MOST_KEPT);
    }

    /** Whether an id was deleted after some moment, up to the time of asking. It serves one thread. */
    public final class Since implements LongPredicate {
        private final LongSet deleted = new LongOpenHashSet(0);
        private long taken;

        private Since(long mark) {
            taken = mark;
        }

        @Override
        public boolean test(long id) {
            while (taken != count) {
                // A few at a time, since a commit waits for this lock.
                synchronized (NodeDeletions.this) {
                    taken = Math.max(taken, count - MOST_KEPT);
                    for (long end = Math.min(count, taken + TAKEN_AT_ONCE); taken < end; taken++) {
                        deleted.add(ids.getLong(placeOf(taken)));
                    }
                }
            }
            return deleted.contains(id);
        }
    }
}
