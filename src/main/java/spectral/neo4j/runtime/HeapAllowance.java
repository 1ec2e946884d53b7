package spectral.neo4j.runtime;

import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import spectral.graph.InputException;
import spectral.memory.Bytes;

/**
 * The shares of the Java heap that the plugin may claim. Running out of heap would hurt every transaction in the server, so work is
 * refused before it gets there.
 *
 * <ol>
 *   <li>Calls and workers together stay within the limit. Calls on a graph in memory are many and short, so they wait for each other.
 *   <li>Workers may take a further quarter of the limit while calls have the rest, so that calls cannot fail a graph.
 *   <li>A claim that rests is taken back as soon as another needs it.
 *   <li>Recorded commits have a quarter of the limit to themselves, for which nobody ever waits.
 * </ol>
 */
public final class HeapAllowance {
    private static final long POLL_MILLIS = 50;
    // A call starts beside others only with room to grow, since they would otherwise wait for each other in the middle.
    private static final int ROOM_TO_START = 3;

    private final long limit;
    // The claims that took their turn and are computing. Each will give its bytes back.
    private final Set<Claim> running = new HashSet<>();
    private final Set<Claim> resting = new LinkedHashSet<>();
    private final AtomicLong ofCommits = new AtomicLong();
    private long claimed;
    private long ofWorkers;

    public HeapAllowance(long limit) {
        this.limit = limit;
    }

    /** One job's claim, which grows as it meets more nodes. */
    public final class Claim implements AutoCloseable {
        private final boolean ofWorker;
        private long bytes;
        private long keptWhileResting;
        private Runnable dropWorkspace = () -> {};

        private Claim(boolean ofWorker) {
            this.ofWorker = ofWorker;
        }

        public void raiseTo(long wanted) {
            synchronized (HeapAllowance.this) {
                if (wanted <= bytes) {
                    return;
                }
                if (wanted > room()) {
                    throw new InputException(
                            "Not enough heap for this call: at least %s is needed, other jobs use %s, and the limit is %s, half the heap. Raise `server.memory.heap.max_size` in neo4j.conf, or try anyway with `sudo: true`."
                                    .formatted(
                                            Bytes.format(wanted), Bytes.format(claimed - bytes), Bytes.format(limit)));
                }
                for (Iterator<Claim> idle = resting.iterator();
                        claimed - bytes + wanted > limit && idle.hasNext();
                        idle.remove()) {
                    Claim other = idle.next();
                    other.dropWorkspace.run();
                    other.set(other.keptWhileResting);
                }
                set(wanted);
            }
        }

        /** The same, but it waits for as long as others who took their turn will give room back. {@code cancellation} throws to end the wait. */
        public void raiseInTurnTo(long wanted, Runnable cancellation) {
            synchronized (HeapAllowance.this) {
                running.remove(this);
                try {
                    long needed = bytes == 0 && !ofWorker ? ROOM_TO_START * wanted : wanted;
                    while (wanted > bytes && wanted <= limit && needed > room() && !running.isEmpty()) {
                        HeapAllowance.this.wait(POLL_MILLIS);
                        cancellation.run();
                    }
                    raiseTo(wanted);
                } catch (InterruptedException interrupted) {
                    Thread.currentThread().interrupt();
                    throw new IllegalStateException("The call was interrupted.", interrupted);
                } finally {
                    if (bytes > 0 && !ofWorker) {
                        running.add(this);
                    }
                }
            }
        }

        /** For what only saves time: it succeeds only while most of the limit is free. */
        public boolean trySetTo(long wanted) {
            synchronized (HeapAllowance.this) {
                boolean spare = wanted <= bytes || claimed - bytes + wanted <= limit / 4;
                set(spare ? wanted : bytes);
                return spare;
            }
        }

        public void lowerTo(long wanted) {
            synchronized (HeapAllowance.this) {
                set(Math.min(bytes, wanted));
            }
        }

        /** The most that it could be raised to now. */
        public long room() {
            synchronized (HeapAllowance.this) {
                long free = limit
                        - claimed
                        + bytes
                        + resting.stream()
                                .mapToLong(other -> other.bytes - other.keptWhileResting)
                                .sum();
                return ofWorker ? Math.min(free + limit / 4, limit - ofWorkers + bytes) : free;
            }
        }

        /** Until it {@linkplain #resume resumes}, any thread may run {@code drop} and take all but the bytes that are kept. */
        public void rest(long kept, Runnable drop) {
            synchronized (HeapAllowance.this) {
                keptWhileResting = Math.min(bytes, kept);
                dropWorkspace = drop;
                running.remove(this);
                resting.add(this);
                HeapAllowance.this.notifyAll();
            }
        }

        public void resume() {
            synchronized (HeapAllowance.this) {
                resting.remove(this);
            }
        }

        @Override
        public void close() {
            synchronized (HeapAllowance.this) {
                running.remove(this);
                resting.remove(this);
                set(0);
            }
        }

        private void set(long wanted) {
            if (wanted < bytes) {
                HeapAllowance.this.notifyAll();
            }
            claimed += wanted - bytes;
            ofWorkers += ofWorker ? wanted - bytes : 0;
            bytes = wanted;
        }
    }

    public Claim claim() {
        return new Claim(false);
    }

    public Claim claimForWorker() {
        return new Claim(true);
    }

    /** The most that one commit, or the commits that wait for one graph, may take. That leaves as much again for the others. */
    public long mostForCommits() {
        return limit / 8;
    }

    /** Negative bytes are given back. */
    public boolean tryTakeForCommits(long bytes) {
        boolean fits = ofCommits.addAndGet(bytes) <= 2 * mostForCommits() || bytes < 0;
        if (!fits) {
            ofCommits.addAndGet(-bytes);
        }
        return fits;
    }
}
