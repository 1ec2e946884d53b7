package spectral.neo4j.maintain;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import spectral.live.LiveGraph;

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
    private long revisions;
    private long decodes;
    private Moment measured = new Moment(0, 0, 0);
    private @Nullable Double epsilon;

    /** Nothing has changed between two equal ones. */
    record Moment(long updates, long revisions, long decodes) {}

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

    synchronized void setSparsifier(LiveGraph sparsifier) {
        nodeCount = sparsifier.activeNodes();
        keptCount = sparsifier.edgeCount();
    }

    /** Before the graph or the sparsifier changes in any way. */
    synchronized void countRevision() {
        revisions++;
    }

    synchronized void countDecodes(long more) {
        decodes += more;
    }

    synchronized Moment now() {
        return new Moment(updatesApplied.get(), revisions, decodes);
    }

    synchronized void setMeasured(Moment moment, double measuredEpsilon) {
        measured = moment;
        epsilon = measuredEpsilon;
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
        boolean asMeasured = phase == Phase.FOLLOWING && pending == 0 && now().equals(measured);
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
                definition.config().describe(),
                epsilon,
                asMeasured ? 0 : Math.max(epsilon == null ? 0 : 1, updatesApplied.get() - measured.updates),
                decodes);
    }

    enum Phase {
        BUILDING,
        FOLLOWING,
        FAILED
    }
}
