package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.LiveGraph;
import spectral.neo4j.config.GraphConfig;

/** Pins a {@link Pipeline}'s graph and sparsifier for one measurement at a time, and notes for it what changes meanwhile. */
final class Pins {
    private final Job job;
    private final Environment environment;
    private final GraphConfig graph;
    private final Mirror mirror;
    private final NodeNumbers nodes;
    private final LiveGraph live;
    private final Errands errands;
    private final Runnable catchUp;
    private @Nullable Pinned pinned;

    Pins(
            Job job,
            Environment environment,
            Watch watch,
            Mirror mirror,
            NodeNumbers nodes,
            LiveGraph live,
            Runnable catchUp) {
        this.job = job;
        this.environment = environment;
        graph = watch.config().graph();
        this.mirror = mirror;
        this.nodes = nodes;
        this.live = live;
        errands = new Errands(watch.worker());
        this.catchUp = catchUp;
    }

    Errands errands() {
        return errands;
    }

    @Nullable
    Pinned current() {
        return pinned;
    }

    /** The sparsifier must reflect all that was absorbed. */
    Pinned pin(Status.Moment moment) {
        Job scope = job.scope();
        int nodeCount = nodes.count();
        pinned = new Pinned(
                scope,
                new PinnedGraph(
                        scope.arena(),
                        environment,
                        graph,
                        errands,
                        catchUp,
                        (source, target) -> pairOf(source, target, nodeCount)),
                new PinnedSparsifier(scope.arena(), live, errands),
                nodeCount,
                mirror.tally().relationships(),
                moment);
        return pinned;
    }

    void release() {
        if (pinned != null) {
            pinned.scope().close();
            pinned = null;
        }
    }

    void noteRelationship(long id, int source, int target, double oldWeight) {
        if (pinned != null) {
            pinned.graph().note(id, source, target, oldWeight);
        }
    }

    void noteKeptPair(long pair, double oldWeight) {
        if (pinned != null) {
            pinned.sparsifier().note(pair, oldWeight);
        }
    }

    private long pairOf(long source, long target, int nodeCount) {
        if (!mirror.includes(source, target)) {
            return -1;
        }
        long pair = nodes.pairOf(source, target);
        if (pair == NodeNumbers.NO_PAIR || (int) pair >= nodeCount) {
            throw new OutOfStep("the store holds a relationship that was never followed");
        }
        return pair;
    }
}
