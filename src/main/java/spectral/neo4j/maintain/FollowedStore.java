package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.MaintainMethod;

/** The input of a sketch or a bundle, which hold no graph and so follow the store itself. */
final class FollowedStore implements FollowedGraph {
    private final Job job;
    private final MaintainedGraph graph;
    private final Supervisor worker;
    private final StoreInput input;
    private @Nullable Follower follower;
    private @Nullable FrozenStore frozen;

    FollowedStore(Job job, MaintainedGraph graph, Supervisor worker) {
        this.job = job;
        this.graph = graph;
        this.worker = worker;
        // If the follower has not heard of a change by then, the relationship was outside the graph.
        input = new StoreInput(job, graph, worker, new NodeNumbers(), this::follow, id -> note(id, 0, 0, 0));
    }

    /** It is made on first use, once a checkpoint has given its effort. */
    @Override
    public Follower follower() {
        if (follower == null) {
            MaintainConfig config = graph.config();
            SamplingEffort effort = graph.corrections().effort();
            long seed = config.run().seed();
            follower = config.method() == MaintainMethod.BUNDLE
                    ? Follower.bundle(job, config.epsilon(), seed, effort)
                    : config.graph().signed()
                            ? Follower.signedSketch(job, config.epsilon(), seed, effort, worker::wake)
                            : Follower.sketch(job, config.epsilon(), seed, effort, worker::wake);
        }
        return follower;
    }

    @Override
    public NodeNumbers nodes() {
        return input.nodes();
    }

    @Override
    public InputState state() {
        return input.state();
    }

    /**
     * The numbers of two node ids, or −1 if the graph leaves out what joins them. Both must be among the first
     * {@code known} nodes().
     */
    long pairOf(long source, long target, int known) {
        if (!input.includes(source, target)) {
            return -1;
        }
        long pair = nodes().pairOf(source, target);
        if (pair == NodeNumbers.NO_PAIR || (int) pair >= known) {
            throw new OutOfStep("the store holds a relationship that was never followed");
        }
        return pair;
    }

    /** Tells it the old state of whatever changes from now on. Null ends that. */
    void keepFrozen(@Nullable FrozenStore store) {
        frozen = store;
    }

    @Override
    public void load(Job tracked, @Nullable StoreStamp stamp) {
        if (stamp == null) {
            input.scan(tracked);
        } else {
            graph.host().storage().restoreCheckpoint(graph.definition(), stamp, this::restore);
            graph.noteResumed();
        }
        absorb(true);
        if (!worker.state().isEstablished()) {
            input.refuseBadInput();
        }
    }

    void restore(int version, DataInput in) throws IOException {
        input.restore(version, in, (same, rest) -> follower().read(nodes().count(), rest));
    }

    @Override
    public void absorb(boolean everything) {
        input.absorb(everything);
        input.endTransaction();
        graph.status().setInput(input.state(), null, null);
    }

    /** Applies every commit that a measurement could have seen by now. */
    void catchUp() {
        input.drainAllCommitted();
        input.endTransaction();
    }

    @Override
    public void drainIfFilling() {
        if (graph.queue().isFilling()) {
            input.drain();
            input.endTransaction();
        }
    }

    @Override
    public boolean hasChanges() {
        return input.hasWork();
    }

    /** Scans the store into a digest, beside the follower and under the same commits, and compares the two. */
    @Override
    public boolean audit() {
        Follower.Audit audit = follower().newAudit();
        return input.scanBeside(job, audit.relationships(), () -> {}, null)
                && audit.matches().getAsBoolean();
    }

    StoredFile.@Nullable Writing checkpoint() {
        return input.checkpoint(out -> follower().write(out));
    }

    @Override
    public void close() {
        try (input) {
            if (follower != null) {
                follower.close();
            }
        }
    }

    private void follow(long id, int source, int target, double oldWeight, double newWeight) {
        note(id, source, target, oldWeight);
        follower().change(id, source, target, oldWeight, newWeight);
    }

    private void note(long id, int source, int target, double oldWeight) {
        if (frozen != null) {
            frozen.note(id, source, target, oldWeight);
        }
    }
}
