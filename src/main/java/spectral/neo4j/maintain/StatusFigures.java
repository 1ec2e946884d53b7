package spectral.neo4j.maintain;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The figures of the status row that the worker sets. They outlive rebuilds, and any thread reads them. */
public final class StatusFigures {
    private Values values = new Values(0, 0, 0, 0, null, null, null);
    private final AtomicLong written = new AtomicLong();
    private volatile boolean heldBack;

    /** {@code badWeight} names a relationship that is skipped for its weight. */
    public record Values(
            long nodes,
            long relationships,
            long kept,
            long skipped,
            @Nullable String badWeight,
            @Nullable Long groups,
            @Nullable Long pairs) {}

    /** The part that the stored relationships decide. */
    public record OfInput(
            long relationships, long skipped, @Nullable String badWeight) {}

    public synchronized Values values() {
        return values;
    }

    public long relationshipsWritten() {
        return written.get();
    }

    /** Whether a read-only database keeps the written relationships behind. */
    public boolean isHeldBack() {
        return heldBack;
    }

    void countWrites(long writes) {
        written.addAndGet(writes);
    }

    void setHeldBack(boolean byReadOnlyDatabase) {
        heldBack = byReadOnlyDatabase;
    }

    synchronized void setGraph(OfInput input, @Nullable Long groups, @Nullable Long pairs) {
        values = new Values(
                values.nodes, input.relationships, values.kept, input.skipped, input.badWeight, groups, pairs);
    }

    synchronized void setSparsifier(long nodes, long kept) {
        values = new Values(
                nodes, values.relationships, kept, values.skipped, values.badWeight, values.groups, values.pairs);
    }
}
