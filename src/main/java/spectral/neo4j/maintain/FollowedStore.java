package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.MaintainMethod;

/** The input of a sketch or a bundle, which hold no graph and so follow the store itself. */
public final class FollowedStore extends FollowedGraph implements Checkpointed {
    private final NodeNumbers nodes = new NodeNumbers();
    private final StoreInput input;
    private Follower follower;

    FollowedStore(Job job, WorkerContext context, SamplingEffort effort, Tampering tampering) {
        super(job, context, tampering);
        input = new StoreInput(job, context, nodes, this::follow, new Changes() {
            @Override
            public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
                if (observer != null && (oldWeight != newWeight || newWeight == ABSENT)) {
                    // If the follower did not hear of it, it was outside the graph.
                    observer.relationshipChanged(id, 0, 0, 0);
                }
                context.revisions().countUpdates(1);
            }

            @Override
            public void output(long id, long source, long target) {
                tampering.suspect(id, source, target);
            }
        });
        follower = newFollower(effort);
    }

    @Override
    public Follower follower() {
        return follower;
    }

    @Override
    public long relationshipCount() {
        return input.relationshipCount();
    }

    @Override
    public int nodeCount() {
        return nodes.count();
    }

    /**
     * The numbers of two node ids, or −1 if the graph leaves out what joins them. Both must be among the first
     * {@code known} nodes.
     */
    public long pairOf(long source, long target, int known) {
        if (!input.includes(source, target)) {
            return -1;
        }
        long pair = nodes.pairOf(source, target);
        if (pair == NodeNumbers.NO_PAIR || (int) pair >= known) {
            throw new OutOfStep("the store holds a relationship that was never followed");
        }
        return pair;
    }

    @Override
    public boolean load(Job tracked, @Nullable StoreStamp stamp, Consumer<SamplingEffort> resumeAt) {
        if (stamp == null) {
            input.scan(tracked);
            changesWhenRead = follower.changes();
            return false;
        }
        context.environment()
                .storage()
                .restoreCheckpoint(context.definition(), stamp, (version, in) -> resumeAt.accept(read(version, in)));
        return true;
    }

    /** Returns the effort that was stored. */
    public SamplingEffort read(int version, DataInput in) throws IOException {
        SamplingEffort effort = input.read(version, in);
        follower.close();
        follower = newFollower(effort);
        follower.read(nodes.count(), in);
        input.resume();
        return effort;
    }

    @Override
    public void refuseBadInput() {
        input.refuseBadInput();
    }

    @Override
    public void absorb(boolean everything) {
        try (input) {
            draining(() -> input.absorb(everything));
            context.figures().setGraph(input.counts(), null, null);
        }
    }

    @Override
    public void catchUp() {
        try (input) {
            draining(input::drainAllCommitted);
        }
    }

    @Override
    public void drainIfFilling() {
        if (context.watch().queue().isFilling()) {
            try (input) {
                draining(input::drain);
            }
        }
    }

    /** Scans the store into a digest, beside the follower and under the same commits, and compares the two. */
    @Override
    public boolean audit() {
        Follower.Audit audit = follower.newAudit();
        unprepared = true;
        return input.scanBeside(job, audit.relationships(), () -> {}, false)
                && audit.matches().getAsBoolean();
    }

    @Override
    public Checkpointed checkpointed() {
        return this;
    }

    @Override
    public boolean prepareCheckpoint() {
        return input.prepareCheckpoint();
    }

    @Override
    public void write(SamplingEffort effort, DataOutput out) throws IOException {
        input.write(effort, out);
        follower.write(out);
    }

    @Override
    public void close() {
        follower.close();
        input.close();
    }

    @Override
    NodeNumbers nodes() {
        return nodes;
    }

    @Override
    long deletionsDrained() {
        return input.deletionsDrained();
    }

    @Override
    boolean hasChanges() {
        return input.hasWork();
    }

    /** Whatever is drained stays pending until a round has prepared it. */
    private void draining(Runnable drain) {
        long before = context.watch().queue().drained();
        drain.run();
        unprepared |= context.watch().queue().drained() != before;
    }

    private void follow(long id, int source, int target, double oldWeight, double newWeight) {
        if (observer != null) {
            observer.relationshipChanged(id, source, target, oldWeight);
        }
        follower.change(id, source, target, oldWeight, newWeight);
        unprepared = true;
    }

    private Follower newFollower(SamplingEffort effort) {
        MaintainConfig config = context.config();
        long seed = config.run().seed();
        if (config.method() == MaintainMethod.BUNDLE) {
            return Follower.bundle(job, config.epsilon(), seed, effort);
        }
        return config.graph().signed()
                ? Follower.signedSketch(job, config.epsilon(), seed, effort, context.watch()::wake)
                : Follower.sketch(job, config.epsilon(), seed, effort, context.watch()::wake);
    }
}
