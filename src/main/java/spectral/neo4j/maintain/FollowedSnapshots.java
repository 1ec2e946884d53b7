package spectral.neo4j.maintain;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.ResistanceFollower;
import spectral.live.Snapshot;
import spectral.memory.SharedValue;
import spectral.neo4j.config.MaintainConfig;

/**
 * The input of a held graph's sparsifier: the differences between the snapshots of a {@link GraphFeed}. It never reads the store, and
 * its hold on the last snapshot rests between two uses.
 */
final class FollowedSnapshots implements FollowedGraph {
    private final Job job;
    private final MaintainedGraph graph;
    private final ResistanceFollower follower;
    private GraphFeed.@Nullable Lease followed;

    FollowedSnapshots(Job job, MaintainedGraph graph, Runnable wake) {
        this.job = job;
        this.graph = graph;
        MaintainConfig config = graph.config();
        follower = new ResistanceFollower(
                job,
                GraphLoop.kindOf(config.graph()),
                this::snapshotToEmbed,
                config.epsilon(),
                config.run().seed(),
                graph.corrections().effort(),
                wake);
    }

    /** The one that the follower has had all the changes of, or null if the graph has taken it back. The caller closes it. */
    @Nullable
    SharedValue<Snapshot> snapshot() {
        GraphFeed.Lease copy = followed().copy();
        return copy == null ? null : copy.shared();
    }

    @Override
    public Follower follower() {
        return follower;
    }

    @Override
    public NodeNumbers nodes() {
        return followed().nodes;
    }

    @Override
    public InputState state() {
        return followed().input;
    }

    @Override
    public void load(Job tracked, @Nullable StoreStamp stamp) {
        follow(graph.feed().borrow(job.progress()::stopIfCancelled));
    }

    /** Whoever waits has asked the graph first, so there is nothing under way to wait for. */
    @Override
    public void absorb(boolean everything) {
        GraphFeed.Lease newest = everything
                ? graph.feed().borrow(job.progress()::stopIfCancelled)
                : graph.feed().tryBorrow();
        if (newest == null) {
            graph.feed().requireNotFailed();
        } else {
            follow(newest);
        }
    }

    @Override
    public void drainIfFilling() {
        if (followed().isRecalled()) {
            absorb(false);
        }
    }

    @Override
    public boolean hasChanges() {
        GraphFeed.Lease newest = graph.feed().latest();
        if (newest == null) {
            graph.feed().requireNotFailed();
        }
        return newest != null && !newest.snapshot().equals(followed().snapshot());
    }

    @Override
    public boolean audit() {
        SharedValue<Snapshot> own;
        do {
            absorb(true);
        } while ((own = snapshot()) == null);
        try (SharedValue<Snapshot> held = own) {
            Follower.Audit audit = follower.newAudit();
            held.value()
                    .forEachEdge(
                            job,
                            (first, second, weight) -> audit.relationships().change(0, first, second, 0, weight));
            return audit.matches().getAsBoolean();
        }
    }

    @Override
    public void close() {
        try (GraphFeed.Lease ignored = followed) {
            follower.close();
        }
    }

    private void follow(GraphFeed.Lease newest) {
        try (GraphFeed.Lease last = followed) {
            followed = newest;
            if (last != null && !last.nodes.equals(newest.nodes)) {
                throw new OutOfStep("its graph's nodes were numbered afresh");
            }
            follower.follow(last != null && last.resume() ? last.snapshot() : null, newest.snapshot());
            graph.status()
                    .setInput(
                            newest.input,
                            newest.snapshot().groupCount(),
                            newest.snapshot().pairCount());
        } finally {
            newest.rest();
        }
    }

    /** Estimates may as well come from a later one, as long as it has the same numbers. */
    private SharedValue<Snapshot> snapshotToEmbed() {
        SharedValue<Snapshot> own = snapshot();
        if (own != null) {
            return own;
        }
        GraphFeed.Lease newest = graph.feed().borrow(job.progress()::stopIfCancelled);
        if (!newest.nodes.equals(nodes())) {
            newest.close();
            throw new OutOfStep("its graph's nodes were numbered afresh");
        }
        return newest.shared();
    }

    private GraphFeed.Lease followed() {
        return Objects.requireNonNull(followed);
    }
}
