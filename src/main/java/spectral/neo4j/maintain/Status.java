package spectral.neo4j.maintain;

import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;

/** The figures of one sparsifier, which its worker sets and any thread reads. */
final class Status {
    private static final String READ_ONLY =
            "The database is read-only, so the written relationships are left as they are until it takes writes again.";

    private final AtomicLong updatesApplied = new AtomicLong();
    private long nodeCount;
    private long relationshipCount;
    private long keptCount;
    private long skippedCount;
    private long relationshipsWritten;
    private long rebuilds;
    private @Nullable String badWeight;
    private boolean heldBack;

    void countUpdate() {
        updatesApplied.incrementAndGet();
    }

    synchronized void countWrites(long writes) {
        relationshipsWritten += writes;
    }

    synchronized void countRebuild() {
        rebuilds++;
    }

    synchronized void setCounts(Tally tally, @Nullable String complaint) {
        relationshipCount = tally.relationships();
        skippedCount = tally.skipped();
        badWeight = complaint;
    }

    synchronized void setHeldBack(boolean byReadOnlyDatabase) {
        heldBack = byReadOnlyDatabase;
    }

    synchronized void setSparsifier(Graph sparsifier) {
        nodeCount = IntStream.range(0, sparsifier.nodeCount())
                .filter(node -> sparsifier.degree(node) > 0)
                .count();
        keptCount = sparsifier.edgeCount();
    }

    synchronized @Nullable String badWeight() {
        return badWeight;
    }

    synchronized StatusRow row(
            Definition definition,
            Phase phase,
            ChangeQueue queue,
            long offHeapBytes,
            @Nullable String failure,
            @Nullable String hint) {
        long pending = phase == Phase.FAILED ? 0 : queue.pendingCount();
        return new StatusRow(
                definition.name(),
                phase != Phase.FOLLOWING ? phase.name() : pending > 0 ? "BEHIND" : "CURRENT",
                definition.config().method().spelling(),
                nodeCount,
                relationshipCount,
                keptCount,
                skippedCount,
                pending,
                queue.lagMillis(),
                updatesApplied.get(),
                relationshipsWritten,
                rebuilds,
                offHeapBytes,
                failure != null ? failure : heldBack ? READ_ONLY : hint != null ? hint : badWeight,
                definition.config().describe());
    }

    enum Phase {
        BUILDING,
        FOLLOWING,
        FAILED
    }
}
