package spectral.neo4j.maintain;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a definition's status row, which outlive rebuilds. It counts every change of the sparsifier and of its graph, which
 * tells whether a measured ε is still true. The last worker sets it, and any thread reads it.
 */
final class Status {
    static final String DROP_BEGUN =
            "A drop has begun. If it was cut short, repeat spectral.maintain.drop to finish it.";
    private static final String READ_ONLY =
            "The database is read-only, so the written relationships are left as they are until it takes writes again.";

    private final ChangeQueue queue;
    private final ChangeQueue outputQueue;
    // What users can see reflects the commits before these.
    private ChangeQueue.Cut acknowledged;
    private ChangeQueue.Cut acknowledgedOutput;
    private InputState input;
    private @Nullable Long groups;
    private @Nullable Long pairs;
    private long nodes;
    private long kept;
    private long written;
    private long revisions;
    private long decodes;
    private boolean heldBack;
    private Moment measured = new Moment(0, 0, 0);
    private @Nullable Double epsilon;

    /** Nothing has changed between two equal ones. */
    record Moment(long updates, long revisions, long decodes) {}

    Status(ChangeQueue queue, ChangeQueue outputQueue) {
        this.queue = queue;
        this.outputQueue = outputQueue;
        acknowledged = queue.lastCut();
        acknowledgedOutput = outputQueue.lastCut();
        input = new InputState(acknowledged, 0, 0, 0, 0, null);
    }

    synchronized void setInput(InputState state, @Nullable Long groupCount, @Nullable Long pairCount) {
        input = state;
        groups = groupCount;
        pairs = pairCount;
    }

    synchronized void setSize(long nodeCount, long keptCount) {
        nodes = nodeCount;
        kept = keptCount;
    }

    synchronized long groupCount() {
        return groups == null ? 0 : groups;
    }

    synchronized void acknowledge(ChangeQueue.Cut cut) {
        acknowledged = cut;
    }

    synchronized void acknowledgeOutput(ChangeQueue.Cut cut) {
        acknowledgedOutput = cut;
    }

    synchronized void countWrites(long writes) {
        written += writes;
    }

    /** Whether a read-only database keeps the written relationships behind. */
    synchronized boolean isHeldBack() {
        return heldBack;
    }

    synchronized void setHeldBack(boolean byReadOnlyDatabase) {
        heldBack = byReadOnlyDatabase;
    }

    /** Must come before the graph or the sparsifier changes in any way. */
    synchronized void countRevision() {
        revisions++;
    }

    synchronized void countDecodes(long more) {
        decodes += more;
    }

    synchronized Moment now() {
        return new Moment(input.updates(), revisions, decodes);
    }

    synchronized void setMeasured(Moment moment, double measuredEpsilon) {
        measured = moment;
        epsilon = measuredEpsilon;
    }

    /** {@code complaint} is about the measurements. */
    synchronized StatusRow row(
            Definition definition,
            List<Supervisor> workers,
            long offHeapBytes,
            @Nullable String complaint,
            @Nullable String misspelling) {
        boolean dropped =
                workers.stream().anyMatch(worker -> worker.state().get().isDropped());
        List<WorkerState.State> states =
                workers.stream().map(worker -> worker.state().lastRunning()).toList();
        boolean failed =
                dropped || states.contains(WorkerState.State.FAILED) || states.contains(WorkerState.State.REJECTED);
        boolean following = !failed && states.stream().allMatch(WorkerState.State.FOLLOWING::equals);
        long pending = failed ? 0 : queue.pendingSince(acknowledged) + outputQueue.pendingSince(acknowledgedOutput);
        String error = Stream.of(
                        Stream.of(dropped ? DROP_BEGUN : null),
                        workers.stream().map(Supervisor::failure),
                        Stream.of(complaint, heldBack ? READ_ONLY : null, misspelling, input.badWeight()))
                .flatMap(reasons -> reasons)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        boolean asMeasured = following && pending == 0 && now().equals(measured);
        return new StatusRow(
                definition.name(),
                failed ? "FAILED" : !following ? "BUILDING" : pending > 0 ? "BEHIND" : "CURRENT",
                definition.config().method().spelling(),
                nodes,
                input.relationships(),
                kept,
                input.skipped(),
                pending,
                pending == 0 ? 0 : Math.max(acknowledged.lagMillis(), acknowledgedOutput.lagMillis()),
                input.updates(),
                written,
                workers.stream().mapToLong(Supervisor::rebuilds).max().orElse(0),
                offHeapBytes,
                error,
                definition.config().describe(),
                epsilon,
                asMeasured ? 0 : Math.max(epsilon == null ? 0 : 1, input.updates() - measured.updates()),
                decodes,
                groups,
                pairs);
    }
}
