package spectral.neo4j.maintain;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.maintain.WorkerState.State;

/** Puts the figures of a definition's workers into words and columns. The last is the one whose result users see. */
record StatusReport(List<Part> parts) {
    static final String DROP_BEGUN =
            "A drop has begun. If it was cut short, repeat spectral.maintain.drop to finish it.";
    private static final String READ_ONLY =
            "The database is read-only, so the written relationships are left as they are until it takes writes again.";

    /** What one worker has to say. */
    record Part(
            WorkerContext context,
            WorkerState state,
            long rebuilds,
            long offHeapBytes,
            @Nullable String failure) {}

    StatusRow row() {
        WorkerContext context = parts.get(parts.size() - 1).context;
        Definition definition = context.definition();
        boolean dropped = parts.stream().anyMatch(part -> part.state.get().isDropped());
        List<State> states =
                parts.stream().map(part -> part.state.lastRunning()).toList();
        State state = dropped || states.contains(State.FAILED) || states.contains(State.REJECTED)
                ? State.FAILED
                : states.stream().allMatch(State.FOLLOWING::equals) ? State.FOLLOWING : State.BUILDING;
        // In the order of a change's way, so that none is missed between two queues.
        long pending = state == State.FAILED
                ? 0
                : parts.stream()
                        .mapToLong(part -> part.context.watch().queue().pendingCount())
                        .sum();
        String failure = parts.stream()
                .map(Part::failure)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        StatusFigures.Values counts = context.figures().values();
        Revisions.Reading reading = context.revisions().read();
        boolean asMeasured =
                state == State.FOLLOWING && pending == 0 && reading.now().equals(reading.measured());
        long updates = reading.now().updates();
        return new StatusRow(
                definition.name(),
                switch (state) {
                    case FOLLOWING -> pending > 0 ? "BEHIND" : "CURRENT";
                    case FAILED -> "FAILED";
                    default -> "BUILDING";
                },
                definition.config().method().spelling(),
                counts.nodes(),
                counts.relationships(),
                counts.kept(),
                counts.skipped(),
                pending,
                parts.stream()
                        .mapToLong(part -> part.context.watch().queue().lagMillis())
                        .max()
                        .orElse(0),
                updates,
                context.figures().relationshipsWritten(),
                parts.stream().mapToLong(Part::rebuilds).max().orElse(0),
                parts.stream().mapToLong(Part::offHeapBytes).sum(),
                dropped ? DROP_BEGUN : failure != null ? failure : warning(context, counts),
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

    private static @Nullable String warning(WorkerContext context, StatusFigures.Values counts) {
        String hint =
                context.environment().inputs().misspelling(context.config().graph());
        return context.figures().isHeldBack() ? READ_ONLY : hint != null ? hint : counts.badWeight();
    }
}
