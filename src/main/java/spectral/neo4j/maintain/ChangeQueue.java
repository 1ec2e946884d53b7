package spectral.neo4j.maintain;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The commits that wait for one worker. It holds only references to what the listener has recorded for all graphs, and its lock is
 * never held for longer than it takes to swap or empty that list. A queue that cannot take a commit is spoilt until it is reset.
 */
final class ChangeQueue {
    private final long limit;
    private final long mostBytes;
    private final Runnable wakeWorker;
    private List<Commit> waiting = new ArrayList<>();
    private long waitingBytes;
    private @Nullable String spoiltBy;
    // Of all changes ever. Spoiling counts as one.
    private long arrived;
    private Cut cut = new Cut(0);

    /** One transaction, as one graph sees it. */
    interface Commit {
        /** At least its changes to that graph, and at least 1. */
        long size();

        long heapBytes();

        void replayTo(Changes changes);

        void release();
    }

    /** A place between two commits. */
    static final class Cut {
        private final long changes;
        private volatile OptionalLong nextArrival = OptionalLong.empty();

        private Cut(long changes) {
            this.changes = changes;
        }

        /** Whether it comes after so many of the changes that have {@linkplain #arrived arrived}. */
        boolean covers(long wanted) {
            return changes >= wanted;
        }

        /** The age of the first commit after it, or 0. */
        long lagMillis() {
            long now = System.nanoTime();
            return (now - nextArrival.orElse(now)) / 1_000_000;
        }
    }

    ChangeQueue(long limit, long mostBytes, Runnable wakeWorker) {
        this.limit = limit;
        this.mostBytes = mostBytes;
        this.wakeWorker = wakeWorker;
    }

    /** It releases the commit in any case. */
    synchronized void add(Commit commit) {
        boolean wasFilling = isFilling();
        waiting.add(commit);
        waitingBytes += commit.heapBytes();
        arrive(commit.size());
        if (spoiltBy != null || pendingSince(cut) > limit || waitingBytes > mostBytes) {
            spoil("more updates were waiting than the queue may hold");
        } else if (!wasFilling && isFilling()) {
            wakeWorker.run();
        }
    }

    synchronized void spoil(String reason) {
        if (spoiltBy == null) {
            spoiltBy = reason;
            arrive(1);
            wakeWorker.run();
        }
        takeWaiting().forEach(Commit::release);
    }

    /** Forgets what was missed and what is waiting, for a fresh scan. */
    synchronized void reset() {
        takeWaiting().forEach(Commit::release);
        spoiltBy = null;
        cutHere();
    }

    /** Hands over all that is waiting, in order, and returns the place after it. */
    Cut drainInto(Changes changes) {
        List<Commit> taken;
        Cut after;
        synchronized (this) {
            if (spoiltBy != null) {
                throw new OutOfStep(spoiltBy);
            }
            taken = takeWaiting();
            after = cutHere();
        }
        try {
            taken.forEach(commit -> commit.replayTo(changes));
        } finally {
            taken.forEach(Commit::release);
        }
        return after;
    }

    /** Marks the present moment: a cut that covers this many has every commit that was acknowledged by now. */
    synchronized long arrived() {
        return arrived;
    }

    /** The place after what was drained last. */
    synchronized Cut lastCut() {
        return cut;
    }

    synchronized long pendingSince(Cut earlier) {
        return arrived - earlier.changes;
    }

    synchronized boolean isSpoilt() {
        return spoiltBy != null;
    }

    /** Whether it should be drained before the next round, lest it overflow. */
    synchronized boolean isFilling() {
        return spoiltBy != null || pendingSince(cut) > limit / 8 || waitingBytes > mostBytes / 8;
    }

    private void arrive(long changes) {
        if (arrived == cut.changes) {
            cut.nextArrival = OptionalLong.of(System.nanoTime());
            wakeWorker.run();
        }
        arrived += changes;
    }

    private Cut cutHere() {
        cut = arrived == cut.changes ? cut : new Cut(arrived);
        return cut;
    }

    private List<Commit> takeWaiting() {
        List<Commit> taken = waiting;
        waiting = new ArrayList<>();
        waitingBytes = 0;
        return taken;
    }
}
