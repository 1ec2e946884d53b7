package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.neo4j.maintain.WorkerState.State;
import spectral.neo4j.maintain.commits.ChangeQueue;
import spectral.neo4j.maintain.files.Definition;
import spectral.neo4j.maintain.follow.Counts;
import spectral.neo4j.maintain.follow.Revisions;
import spectral.neo4j.maintain.follow.Shared;

/** Puts a sparsifier's figures into words and columns. */
record StatusReport(Definition definition, Shared shared) {
    static final String DROP_BEGUN =
            "A drop has begun. If it was cut short, repeat spectral.maintain.drop to finish it.";
    private static final String READ_ONLY =
            "The database is read-only, so the written relationships are left as they are until it takes writes again.";

    StatusRow row(WorkerState worker, long rebuilds, long offHeapBytes, @Nullable String failure) {
        boolean dropped = worker.get().isDropped();
        State state = dropped ? State.FAILED : worker.lastRunning();
        ChangeQueue queue = shared.watch().queue();
        long pending = state == State.FAILED ? 0 : queue.pendingCount();
        Counts.Values counts = shared.counts().values();
        Revisions.Reading reading = shared.revisions().read();
        boolean asMeasured =
                state == State.FOLLOWING && pending == 0 && reading.now().equals(reading.measured());
        long updates = reading.now().updates();
        return new StatusRow(
                definition.name(),
                switch (state) {
                    case FOLLOWING -> pending > 0 ? "BEHIND" : "CURRENT";
                    case FAILED, REJECTED -> "FAILED";
                    default -> "BUILDING";
                },
                definition.config().method().spelling(),
                counts.nodes(),
                counts.relationships(),
                counts.kept(),
                counts.skipped(),
                pending,
                queue.lagMillis(),
                updates,
                shared.counts().relationshipsWritten(),
                rebuilds,
                offHeapBytes,
                dropped ? DROP_BEGUN : failure != null ? failure : warning(counts),
                definition.config().describe(),
                reading.epsilon(),
                asMeasured
                        ? 0
                        : Math.max(
                                reading.epsilon() == null ? 0 : 1,
                                updates - reading.measured().updates()),
                reading.now().decodes(),
                counts.groups(),
                counts.pairs());
    }

    private @Nullable String warning(Counts.Values counts) {
        String hint =
                shared.environment().inputs().misspelling(definition.config().graph());
        return shared.counts().isHeldBack() ? READ_ONLY : hint != null ? hint : counts.badWeight();
    }
}
