package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.neo4j.maintain.Requests.Kind;
import spectral.neo4j.maintain.Requests.Request;
import spectral.neo4j.maintain.WorkerState.State;

/**
 * The rounds of a graph in memory: each publishes a snapshot with what has been committed. They never wait for a lock
 * or for the sparsifier.
 */
final class GraphRounds implements Rounds {
    // Unless a call is waiting, commits are gathered for this long, which leaves the processor to the users.
    private static final long REST = Duration.ofMillis(25).toNanos();

    private final Job job;
    private final WorkerState state;
    private final Requests requests;
    private final GraphFeed feed;
    private final Corrections corrections;
    private final Rebuilding rebuilding;
    private final HeldGraph graph;

    /** Runs a rebuild that was asked for, as a job that users can see. */
    interface Rebuilding {
        void run(Consumer<Job> rebuild);
    }

    GraphRounds(
            Job job,
            WorkerContext context,
            WorkerState state,
            Requests requests,
            Corrections corrections,
            Rebuilding rebuilding) {
        this.job = job;
        this.state = state;
        this.requests = requests;
        this.corrections = corrections;
        this.rebuilding = rebuilding;
        feed = Objects.requireNonNull(context.feed());
        graph = new HeldGraph(job, context, feed);
    }

    @Override
    public void build(Job tracked, @Nullable StoreStamp stamp) {
        graph.load(tracked, stamp, corrections::resumeAt);
        if (!state.isEstablished()) {
            graph.refuseBadInput();
        }
        graph.publish(true);
    }

    @Override
    public void follow() {
        while (true) {
            job.progress().stopIfCancelled();
            // The requests are taken first: a rebuild among them is then seen.
            List<Request> asked = requests.unanswered();
            if (state.get() == State.BUILDING) {
                state.moveTo(State.FOLLOWING);
            }
            if (requests.isRebuildWanted()) {
                rebuilding.run(graph::rebuild);
            }
            requests.answer(asked, Kind.AUDIT, graph::audit);
            graph.publish(!asked.isEmpty());
            asked.forEach(request -> request.answer().complete(true));
            state.waitFor(this::isPressing, REST, IDLE_POLL);
            state.waitFor(
                    () -> graph.hasWork() || !requests.unanswered().isEmpty() || state.get() == State.BUILDING,
                    Long.MAX_VALUE,
                    IDLE_POLL);
        }
    }

    @Override
    public Checkpointed checkpointed() {
        return graph;
    }

    @Override
    public void close() {
        graph.close();
    }

    private boolean isPressing() {
        return (feed.hasWaitingCalls() && graph.hasWork())
                || !requests.unanswered().isEmpty()
                || graph.isFilling();
    }
}
