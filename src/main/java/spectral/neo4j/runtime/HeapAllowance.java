package spectral.neo4j.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.memory.Bytes;

/**
 * The share of the Java heap that jobs may claim for their per-node vectors. Running out of heap would hurt every
 * transaction in the server, so a job is refused before it gets there. Calls on a graph in memory are many and short, so they wait their turn instead.
 */
public final class HeapAllowance {
    private static final long POLL_MILLIS = 50;
    // A call starts beside others only with room to grow, since they would otherwise wait for each other in the middle.
    private static final int ROOM_TO_START = 3;

    private final long limit;
    private final Deque<Claim> line = new ArrayDeque<>();
    private long claimed;
    // The claims that took their turn, hold bytes and are not waiting, so that they will give those back.
    private int running;

    public HeapAllowance(long limit) {
        this.limit = limit;
    }

    /** One job's claim, which grows as it meets more nodes. */
    public final class Claim implements AutoCloseable {
        private long bytes;
        private boolean counted;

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

        /** The same, but it waits for as long as others who took their turn will give room back. {@code cancellation} throws to end the wait. */
        @Internal
        public void raiseInTurnTo(long wanted, Runnable cancellation) {
            synchronized (HeapAllowance.this) {
                if (wanted <= bytes) {
                    return;
                }
                boolean starts = bytes == 0;
                count(false);
                if (starts) {
                    line.addLast(this);
                }
                try {
                    while (wanted <= limit
                            && ((starts && !this.equals(line.peekFirst()))
                                    || (running > 0 && (starts ? ROOM_TO_START : 1) * wanted > room()))) {
                        HeapAllowance.this.wait(POLL_MILLIS);
                        cancellation.run();
                    }
                    raiseTo(wanted);
                } catch (InterruptedException interrupted) {
                    Thread.currentThread().interrupt();
                    throw new IllegalStateException("The call was interrupted.", interrupted);
                } finally {
                    line.remove(this);
                    count(bytes > 0);
                    HeapAllowance.this.notifyAll();
                }
            }
        }

        /** The most that it could be raised to now. */
        @Internal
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
                count(false);
                HeapAllowance.this.notifyAll();
            }
        }

        private void count(boolean runs) {
            running += (runs ? 1 : 0) - (counted ? 1 : 0);
            counted = runs;
        }
    }

    public Claim claim() {
        return new Claim();
    }
}
