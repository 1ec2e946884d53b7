package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.ProcessorAllowance;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.Requests.Request;

/** The rounds of a sparsifier: it absorbs changes, refreshes the sample, measures that when it is due, and writes it back. */
final class SparsifierRounds implements Rounds {
    // Unless someone is waiting it rests between rounds, to leave the processor to the users: this many times as long
    // as a short round took, and a little over twice as long as a long one.
    private static final int REST_PER_WORK = 4;
    private static final long LONG_ROUND_EXTRA_REST = Duration.ofMillis(60).toNanos();
    // Each commit of its own costs the users as much as one of theirs.
    private static final long LEAST_REST = Duration.ofMillis(50).toNanos();

    private final Job job;
    private final WorkerContext context;
    private final WorkerState state;
    private final Requests requests;
    private final Corrections corrections;
    private final Pipeline pipeline;
    private final Monitor monitor;
    private final Map<Request, Due> awaited = new HashMap<>();

    /** What the follower had taken in, and had decoded, when a request came. */
    private record Due(long changes, long decodes) {}

    SparsifierRounds(Job job, WorkerContext context, WorkerState state, Requests requests, Corrections corrections) {
        this.job = job;
        this.context = context;
        this.state = state;
        this.requests = requests;
        this.corrections = corrections;
        pipeline = new Pipeline(job, context, corrections.effort());
        monitor = new Monitor(job, context, pipeline, corrections);
    }

    private FollowedGraph input() {
        return pipeline.input();
    }

    @Override
    public @Nullable Checkpointed checkpointed() {
        return input().checkpointed();
    }

    @Override
    public void build(Job tracked, @Nullable StoreStamp stamp) {
        boolean certify = !input().load(tracked.part(0, 0.4), stamp, corrections::resumeAt)
                && context.config().certify();
        input().absorb(true);
        if (!state.isEstablished()) {
            input().refuseBadInput();
        }
        tracked.progress().report("decoding", 0.4);
        refresh();
        pipeline.survey(tracked);
        if (certify) {
            tracked.progress().report("certificate", 0.55);
            drawUntilCertified();
        }
        pipeline.publish();
        requests.answer(requests.unanswered(), Kind.BUILT, () -> true);
        serveUntil(state::isEstablished, Long.MAX_VALUE);
        job.progress().stopIfCancelled();
        pipeline.writeBack(tracked.part(0.7, 1), this::serve);
    }

    @Override
    public void follow() {
        // The requests are taken first: a rebuild among them is then seen, and ends the loop.
        for (List<Request> asked = requests.unanswered(); !requests.isRebuildWanted(); asked = requests.unanswered()) {
            job.progress().stopIfCancelled();
            long start = ProcessorAllowance.processorNanos();
            round(asked);
            long worked = ProcessorAllowance.processorNanos() - start;
            serveUntil(
                    this::isPressing,
                    Math.max(LEAST_REST, Math.min(REST_PER_WORK * worked, 2 * worked + LONG_ROUND_EXTRA_REST)));
            serveUntil(() -> isPressing() || pipeline.hasWork() || monitor.hasWork(), Long.MAX_VALUE);
        }
    }

    @Override
    public void close() {
        try (pipeline) {
            monitor.close();
        }
    }

    private void round(List<Request> asked) {
        requests.answer(asked, Kind.AUDIT, input()::audit);
        input().absorb(!awaited.keySet().containsAll(asked));
        Follower follower = pipeline.follower();
        asked.forEach(request -> awaited.putIfAbsent(request, new Due(follower.changes(), follower.decodes())));
        refresh();
        monitor.beginIfDue();
        pipeline.writeBack(job, this::serve);
        if (!asked.isEmpty()) {
            monitor.measureIfQuick();
        }
        awaited.forEach((request, due) -> {
            boolean settling = input().isSmall() && follower.isRedrawing() && follower.decodes() <= due.decodes + 1;
            if (due.changes <= follower.trustedChanges() && !settling && !pipeline.isWaitingForLocks()) {
                request.answer().complete(true);
            }
        });
        awaited.keySet().removeIf(request -> request.answer().isDone());
    }

    private void refresh() {
        monitor.review();
        if (pipeline.refresh(!monitor.isMeasuring() || input().isSmall())) {
            monitor.noteChange();
        }
    }

    /** Nothing is written meanwhile. */
    private void drawUntilCertified() {
        while (!monitor.certify()) {
            long before = pipeline.follower().changes();
            for (refresh(); pipeline.follower().trustedChanges() < before; refresh()) {
                serveUntil(pipeline.follower()::hasWork, Long.MAX_VALUE);
                job.progress().stopIfCancelled();
            }
        }
        refresh();
    }

    private boolean isPressing() {
        return requests.isRebuildWanted()
                || !awaited.keySet().containsAll(requests.unanswered())
                || (!awaited.isEmpty() && pipeline.follower().hasWork());
    }

    /** What must go on during any long step. */
    private void serve() {
        monitor.serve();
        input().drainIfFilling();
    }

    private void serveUntil(BooleanSupplier condition, long mostNanos) {
        state.waitFor(
                () -> {
                    serve();
                    return condition.getAsBoolean();
                },
                mostNanos,
                IDLE_POLL);
    }
}
