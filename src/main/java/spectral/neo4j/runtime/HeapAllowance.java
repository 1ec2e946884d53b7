package spectral.neo4j.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import spectral.graph.InputException;
import spectral.memory.Bytes;

/**
 * The share of the Java heap that jobs may claim for their per-node vectors. Running out of heap would hurt every
 * transaction in the server, so a job is refused before it gets there. Calls on a graph in memory are many and short,
 * so they wait their turn instead.
 */
public final class HeapAllowance {
    private static final long POLL_MILLIS = 50;
    // A call starts beside others only with room to grow, since they would otherwise wait for each other in the middle.
    private static final int ROOM_TO_START = 3;

    private final long limit;
    private final Deque<Claim> line = new ArrayDeque<>();
    // The claims that took their turn and hold bytes. Each will give those back, unless its thread is waiting too.
    private final Set<Claim> holders = new HashSet<>();
    private final Set<Thread> waiting = new HashSet<>();
    private long claimed;

    public HeapAllowance(long limit) {
        this.limit = limit;
    }

    /** One job's claim, which grows as it meets more nodes. */
    public final class Claim implements AutoCloseable {
        private long bytes;
        private volatile Thread user = Thread.currentThread();

        public void raiseTo(long wanted) {
            synchronized (HeapAllowance.this) {
                long others = claimed - bytes;
                if (wanted > limit - others) {
                    throw new InputException(("Not enough heap for this call: at least %s is needed, other jobs"
                                    + " use %s, and the limit is %s, half the heap. Raise `server.memory.heap.max_size`"
                                    + " in neo4j.conf, or try anyway with `sudo: true`.")
                            .formatted(Bytes.format(wanted), Bytes.format(others), Bytes.format(limit)));
                }
                bytes = Math.max(bytes, wanted);
                claimed = others + bytes;
            }
        }

        /**
         * The same, but it waits for as long as others who took their turn will give room back. {@code cancellation}
         * throws to end the wait.
         */
        public void raiseInTurnTo(long wanted, Runnable cancellation) {
            synchronized (HeapAllowance.this) {
                if (wanted <= bytes) {
                    return;
                }
                boolean starts = bytes == 0;
                waiting.add(Thread.currentThread());
                if (starts) {
                    line.addLast(this);
                }
                try {
                    while (wanted <= limit
                            && ((starts && !this.equals(line.peekFirst()))
                                    || (anyRuns() && (starts ? ROOM_TO_START : 1) * wanted > room()))) {
                        HeapAllowance.this.wait(POLL_MILLIS);
                        cancellation.run();
                    }
                    raiseTo(wanted);
                } catch (InterruptedException interrupted) {
                    Thread.currentThread().interrupt();
                    throw new IllegalStateException("The call was interrupted.", interrupted);
                } finally {
                    line.remove(this);
                    waiting.remove(Thread.currentThread());
                    if (bytes > 0) {
                        holders.add(this);
                    }
                    HeapAllowance.this.notifyAll();
                }
            }
        }

        /** The most that it could be raised to now. */
        public long room() {
            synchronized (HeapAllowance.this) {
                return limit - claimed + bytes;
            }
        }

        @Override
        public void close() {
            synchronized (HeapAllowance.this) {
                claimed -= bytes;
                bytes = 0;
                holders.remove(this);
                HeapAllowance.this.notifyAll();
            }
        }

        /** For a call whose rows are read on this thread, where the query may make further calls before it reads on. */
        public void moveToThisThread() {
            user = Thread.currentThread();
        }

        private boolean anyRuns() {
            return holders.stream().anyMatch(holder -> !waiting.contains(holder.user));
        }
    }

    public Claim claim() {
        return new Claim();
    }
}
