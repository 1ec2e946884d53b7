package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.live.Snapshot;
import spectral.memory.SharedValue;

/**
 * Where a held graph's worker publishes its snapshots, for calls and for the sparsifier. It outlives rebuilds, and knows every hold on
 * a snapshot, so that it can take back what commits need. Safe for any thread.
 */
final class GraphFeed extends Publication {
    private static final long PATIENCE_WITH_READERS = Duration.ofSeconds(30).toNanos();
    private static final long POLL = Duration.ofMillis(2).toNanos();

    private final Runnable wakeSparsifier;
    private final Set<Lease> leases = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Lease latest;

    /** One reader's hold on the graph after whole commits. While its reader rests, it can be taken from it at once. */
    final class Lease implements AutoCloseable {
        final NodeNumbers nodes;
        final InputState input;
        private final SharedValue<Snapshot> hold;
        private volatile boolean recalled;
        private boolean resting;

        private Lease(SharedValue<Snapshot> hold, NodeNumbers nodes, InputState input) {
            this.hold = hold;
            this.nodes = nodes;
            this.input = input;
            leases.add(this);
        }

        /** Its counts can be read at any time, and its edges only while it neither rests nor is closed. */
        Snapshot snapshot() {
            return hold.value();
        }

        /** Whether the graph needs its memory, so that its reader should close it. */
        boolean isRecalled() {
            return recalled;
        }

        synchronized void rest() {
            resting = true;
            if (recalled) {
                close();
            }
        }

        /** False if it has been recalled. */
        synchronized boolean resume() {
            resting = resting && recalled;
            return !recalled;
        }

        /** A further hold, or null if this one has been recalled. */
        synchronized @Nullable Lease copy() {
            return recalled ? null : new Lease(hold.retain(), nodes, input);
        }

        /** The same hold, for work that is too short to be worth stopping. */
        SharedValue<Snapshot> shared() {
            return new SharedValue<>(snapshot(), hold::heldBytes, this::close);
        }

        @Override
        public synchronized void close() {
            recalled = true;
            hold.close();
            leases.remove(this);
        }

        private synchronized void recall() {
            recalled = true;
            if (resting) {
                close();
            }
        }
    }

    GraphFeed(Runnable wakeWorker, Runnable wakeSparsifier) {
        super(wakeWorker);
        this.wakeSparsifier = wakeSparsifier;
    }

    /** For its counts and its identity. Null while there is none. */
    @Nullable
    Lease latest() {
        return latest;
    }

    /** Null while there is none. */
    synchronized @Nullable Lease tryBorrow() {
        return latest == null ? null : latest.copy();
    }

    /** It waits while there is none. {@code cancellation} throws to end that. */
    Lease borrow(Runnable cancellation) {
        Lease lease;
        while ((lease = tryBorrow()) == null) {
            await(0, () -> {
                cancellation.run();
                return false;
            });
        }
        return lease;
    }

    long heldBytes() {
        Lease newest = latest;
        return newest == null ? 0 : newest.hold.heldBytes();
    }

    /** It takes over the hold. */
    void publish(SharedValue<Snapshot> snapshot, NodeNumbers nodes, InputState input) {
        replace(new Lease(snapshot, nodes, input));
    }

    /**
     * Takes back the old snapshots, or if there are none the newest, and waits for their readers to notice. Returns whether it has got any.
     * Calls wait until the next is published.
     */
    boolean recall(Runnable cancellation) {
        Lease newest = latest;
        List<Lease> recalled = leases.stream()
                .filter(lease -> newest == null || !lease.snapshot().equals(newest.snapshot()))
                .toList();
        if (recalled.isEmpty() && newest != null) {
            replace(null);
            recalled = List.copyOf(leases);
        } else if (recalled.isEmpty()) {
            return false;
        }
        recalled.forEach(Lease::recall);
        for (long start = System.nanoTime(); !Collections.disjoint(leases, recalled); LockSupport.parkNanos(POLL)) {
            cancellation.run();
            if (System.nanoTime() - start > PATIENCE_WITH_READERS) {
                return false;
            }
        }
        return true;
    }

    @Override
    void withdraw(String reason) {
        super.withdraw(reason);
        replace(null);
    }

    @Override
    boolean knows(long nodeId) {
        Lease newest = latest;
        return newest != null && newest.snapshot().isInUse(newest.nodes.find(nodeId));
    }

    private synchronized void replace(@Nullable Lease next) {
        Lease old = latest;
        latest = next;
        reflect(next == null ? null : next.input);
        if (old != null) {
            old.close();
        }
        wakeSparsifier.run();
    }
}
