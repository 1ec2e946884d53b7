package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import spectral.neo4j.store.BatchRunner;
import spectral.neo4j.store.WriteBatch;

/**
 * The nodes and single changes that a write-back goes round, because a user's transaction holds their locks. Finding a lock takes some
 * milliseconds, so each write-back tries only a few of the known nodes again, in turn. Once those are free, it tries all.
 */
final class Detours {
    private static final int RETRIED_AT_ONCE = 8;

    private final LongLinkedOpenHashSet nodes = new LongLinkedOpenHashSet();
    private final LongSet changes = new LongOpenHashSet();
    private boolean metLock;
    private volatile boolean putOff;

    void beginWriteBack() {
        if (!metLock) {
            nodes.clear();
        }
        for (int turn = 0; turn < RETRIED_AT_ONCE && !nodes.isEmpty(); turn++) {
            nodes.removeFirstLong();
        }
        changes.clear();
        metLock = false;
        putOff = false;
    }

    /** {@code change} is any number that names it during one write-back. Returns true, for a {@link BatchRunner}. */
    boolean add(long change, long lockedNode) {
        metLock = true;
        changes.add(change);
        if (lockedNode != WriteBatch.NODE_GONE) {
            nodes.add(lockedNode);
        }
        return true;
    }

    boolean blocks(long change, long source, long target) {
        boolean blocked = changes.contains(change) || nodes.contains(source) || nodes.contains(target);
        if (blocked) {
            putOff = true;
        }
        return blocked;
    }

    /** Whether this write-back has left anything for the next. */
    boolean hasPutOff() {
        return putOff;
    }
}
