package spectral.neo4j.runtime;

import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.memory.Bytes;

/**
 * The share of the Java heap that jobs may claim for their per-node vectors. Running out of heap would hurt every
 * transaction in the server, so a job is refused before it gets there.
 */
public final class HeapAllowance {
    private final long limit;
    private long claimed;

    public HeapAllowance(long limit) {
        this.limit = limit;
    }

    /** One job's claim, which grows as it meets more nodes. */
    public final class Claim implements AutoCloseable {
        private long bytes;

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
            }
        }
    }

    public Claim claim() {
        return new Claim();
    }
}
