package spectral.neo4j.maintain;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.SamplingEffort;
import spectral.live.Snapshot;
import spectral.memory.SharedValue;
import spectral.neo4j.config.MaintainConfig;

/**
 * The input of a sparsifier that subscribes to a {@link GraphFeed}. Its queue names the edges that have changed, and it
 * reads their weights in the snapshot that those changes have led to. It never reads the store, so it can start again
 * at any time.
 */
final class FollowedSnapshots extends FollowedGraph {
    private final GraphFeed feed;
    private final Follower follower;
    private SharedValue<GraphFeed.State> followed;

    /** The feed must have a graph. */
    FollowedSnapshots(Job job, WorkerContext context, GraphFeed feed, SamplingEffort effort, Tampering tampering) {
        super(job, context, tampering);
        this.feed = feed;
        MaintainConfig config = context.config();
        follower = Follower.resistance(
                job,
                HeldGraph.kindOf(config.graph()),
                this::snapshot,
                config.epsilon(),
                config.run().seed(),
                effort,
                context.watch()::wake);
        synchronized (context.watch().queue()) {
            context.watch().queue().reset();
            followed = feed.borrow();
        }
    }

    /** The one that the follower has had all the changes of. The caller closes it. */
    public SharedValue<Snapshot> snapshot() {
        return followed.retain().map(GraphFeed.State::graph);
    }

    @Override
    public Follower follower() {
        return follower;
    }

    @Override
    public long relationshipCount() {
        return followed.value().input().relationships();
    }

    @Override
    public int nodeCount() {
        return followed.value().graph().nodeCount();
    }

    @Override
    public boolean load(Job tracked, @Nullable StoreStamp stamp, Consumer<SamplingEffort> resumeAt) {
        followed.value()
                .graph()
                .forEachEdge(tracked, (first, second, weight) -> follower.change(0, first, second, 0, weight));
        changesWhenRead = follower.changes();
        count();
        return stamp != null && followed.value().resumed();
    }

    /** The graph has done so. */
    @Override
    public void refuseBadInput() {}

    /** Whoever waits has asked the graph first, so there is nothing under way to wait for. */
    @Override
    public void absorb(boolean everything) {
        unprepared |= context.watch()
                .queue()
                .drainInto(
                        new Changes() {
                            @Override
                            public void relationship(
                                    long edge, long first, long second, double unusedOld, double unusedNew) {
                                follower.change(
                                        0,
                                        (int) first,
                                        (int) second,
                                        0,
                                        followed.value().graph().weight(edge));
                            }

                            @Override
                            public void output(long id, long source, long target) {
                                tampering.suspect(id, source, target);
                            }
                        },
                        this::takeLatest);
        count();
    }

    /** A measurement reads a snapshot, which no commit reaches. */
    @Override
    public void catchUp() {}

    @Override
    public void drainIfFilling() {
        if (context.watch().queue().isFilling() || followed.value().graph().isRecalled()) {
            absorb(false);
        }
    }

    @Override
    public boolean audit() {
        absorb(true);
        Follower.Audit audit = follower.newAudit();
        followed.value()
                .graph()
                .forEachEdge(
                        job, (first, second, weight) -> audit.relationships().change(0, first, second, 0, weight));
        return audit.matches().getAsBoolean();
    }

    @Override
    public @Nullable Checkpointed checkpointed() {
        return null;
    }

    @Override
    public void close() {
        follower.close();
        followed.close();
    }

    @Override
    NodeNumbers nodes() {
        return feed.nodes();
    }

    @Override
    long deletionsDrained() {
        return followed.value().deletions();
    }

    @Override
    boolean hasChanges() {
        return context.watch().queue().hasWaiting() || !feed.isLatest(followed.value());
    }

    private void takeLatest() {
        SharedValue<GraphFeed.State> latest = feed.borrow();
        followed.close();
        followed = latest;
    }

    private void count() {
        GraphFeed.State state = followed.value();
        context.revisions()
                .countUpdates(state.updates() - context.revisions().now().updates());
        context.figures()
                .setGraph(
                        state.input(), state.graph().groupCount(), state.graph().pairCount());
    }
}
