package spectral.neo4j.maintain.follow;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Job;
import spectral.live.Effort;
import spectral.live.Follower;
import spectral.live.HeldGraph;
import spectral.memory.Arena;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.MaintainMethod;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.maintain.commits.Changes;
import spectral.neo4j.maintain.commits.OutOfStep;
import spectral.neo4j.maintain.files.CheckpointFormat;
import spectral.neo4j.store.FilterReader;
import spectral.neo4j.store.NodeDeletions;
import spectral.neo4j.store.StoreReader;

/**
 * The stored graph as a {@link Follower} knows it. It passes each scanned relationship and each queued change on exactly once, and is all
 * that a checkpoint holds. It serves one thread, and lives in the job's arena.
 */
@Internal
public final class FollowedGraph implements Changes, AutoCloseable {
    private static final long MOST_RELATIONSHIPS_IF_SMALL = 200_000;

    private final Job job;
    private final Shared shared;
    private final GraphConfig graph;
    private final Tampering tampering;
    private final StoreView store;
    private final NodeNumbers nodes;
    private final Mirror mirror;
    private final @Nullable HeldInput held;
    private Follower follower;
    private @Nullable Mirror auditMirror;
    private @Nullable Observer observer;
    private long changesWhenScanned = -1;
    private boolean unprepared;
    private long deletionsDrained;
    // False while a change is half applied, when a checkpoint would be wrong.
    private boolean whole;

    /** Takes a relationship of the output type that someone else has changed. */
    interface Tampering {
        void suspect(long id, long source, long target);
    }

    /** The nodes' numbers and a graph that the method holds live in {@code lasting}, where calls can read them during the next rebuild. */
    FollowedGraph(Job job, Arena lasting, Shared shared, Effort effort, Tampering tampering) {
        this.job = job;
        this.shared = shared;
        this.tampering = tampering;
        graph = shared.config().graph();
        store = new StoreView(shared.environment());
        nodes = new NodeNumbers(lasting);
        mirror = new Mirror(job, graph, store, this::follow, this::drainAllCommitted, this::atOnce);
        held = shared.config().method() == MaintainMethod.RESISTANCE ? new HeldInput(lasting, graph, nodes) : null;
        follower = newFollower(effort);
    }

    /** Null unless the method holds its graph. */
    public @Nullable HeldGraph heldGraph() {
        return held == null ? null : held.graph();
    }

    @Nullable
    HeldInput held() {
        return held;
    }

    public Follower follower() {
        return follower;
    }

    public long relationshipCount() {
        return mirror.tally().relationships();
    }

    public int nodeCount() {
        return nodes.count();
    }

    NodeNumbers nodes() {
        return nodes;
    }

    /** Whether a decode or a measurement is so quick that whoever waits may as well wait for it too. */
    public boolean isSmall() {
        return relationshipCount() <= MOST_RELATIONSHIPS_IF_SMALL;
    }

    /** Whether the graph may have changed since it was read. */
    public boolean hasAged() {
        return follower.changes() != changesWhenScanned;
    }

    /** Null ends the observing. */
    public void observe(@Nullable Observer newObserver) {
        observer = newObserver;
    }

    @Nullable
    Observer observer() {
        return observer;
    }

    /** The numbers of two node ids, or −1 if the graph leaves out what joins them. Both must be among the first {@code known} nodes. */
    public long pairOf(long source, long target, int known) {
        if (!mirror.includes(source, target)) {
            return -1;
        }
        long pair = nodes.pairOf(source, target);
        if (pair == NodeNumbers.NO_PAIR || (int) pair >= known) {
            throw new OutOfStep("the store holds a relationship that was never followed");
        }
        return pair;
    }

    public void requireComparableFilter() {
        try (store) {
            new FilterReader(store.tokens(graph)).requireComparable(job, store.kernel());
        }
    }

    /** As a one-off call does, but a plain graph may wait for its labels as long as no old result is lost by that. */
    public void requireLabelsToAdmitAny() {
        if (relationshipCount() > 0) {
            return;
        }
        WriteConfig output = shared.config().output();
        try (store) {
            StoreReader reader = new StoreReader(job, store.transaction(), count -> {});
            if (graph.cooccurrence() != null
                    || (output != null
                            && store.tokens(output.asGraph()).size(reader).relationships() > 0)) {
                store.tokens(graph).requireLabelsToAdmitAny(reader);
            }
        }
    }

    public void scan(Job tracked) {
        try (store) {
            // Numbers in the store's order keep its locality, for all later work and for the first write.
            GraphNodes.forEach(tracked.part(0, 0.2), store.kernel(), store.tokens(graph), nodes::number);
            shared.watch().queue().reset();
            mirror.scan(tracked.part(0.2, 1));
        }
        changesWhenScanned = follower.changes();
        whole = true;
    }

    /** Applies what is queued; with {@code everything}, also the commits that are still under way. */
    public void absorb(boolean everything) {
        try (store) {
            if (everything) {
                drainAllCommitted();
            } else {
                drain();
            }
            mirror.settleLabels();
            shared.counts()
                    .setGraph(
                            mirror.tally(),
                            heldGraph(),
                            store.complaintAbout(mirror.tally().badId(), graph));
        }
    }

    /** Applies every commit that a reader could have seen by now. */
    public void catchUp() {
        try (store) {
            drainAllCommitted();
        }
    }

    /** For long work between rounds. */
    public void drainIfFilling() {
        if (shared.watch().queue().isFilling()) {
            try (store) {
                drain();
            }
        }
    }

    /** Has the follower do what the changes call for. While it has no sample to show, the queue is kept short. */
    void prepare(boolean free) {
        while (!follower.tryPrepare(free)) {
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            job.progress().stopIfCancelled();
            drainIfFilling();
        }
        unprepared = false;
        shared.watch().queue().mark();
    }

    /** How many of the {@link NodeDeletions} the follower has heard of. */
    long deletionsDrained() {
        return deletionsDrained;
    }

    /** Whether all that was drained has been through {@link #prepare}. */
    boolean isPrepared() {
        return !unprepared;
    }

    boolean hasWork() {
        return shared.watch().queue().hasWaiting()
                || unprepared
                || !mirror.isSettled()
                || follower.hasWork()
                || deletionsDrained
                        != shared.environment().listener().deletions().count();
    }

    /** Scans the store into a digest, beside the follower and under the same commits, and compares the two. */
    public boolean audit() {
        Follower.Audit audit = follower.newAudit();
        try (Job scratch = job.scope();
                store) {
            Mirror.Target target = (id, source, end, oldWeight, newWeight) -> atOnce(() ->
                    audit.relationships().change(id, nodes.number(source), nodes.number(end), oldWeight, newWeight));
            Mirror fresh = new Mirror(scratch, graph, store, target, this::drainAllCommitted, Runnable::run);
            auditMirror = fresh;
            fresh.scan(scratch);
            do {
                drainAllCommitted();
                mirror.settleLabels();
                fresh.settleLabels();
                drainAllCommitted();
            } while (!mirror.isSettled() || !fresh.isSettled());
            return audit.matches().getAsBoolean() && fresh.tally().relationships() == relationshipCount();
        } finally {
            auditMirror = null;
        }
    }

    /** Takes in the last commits, and returns whether the state can then be saved. */
    public boolean prepareCheckpoint() {
        if (whole) {
            drain();
        }
        return whole && mirror.isSettled();
    }

    public void write(Effort effort, DataOutput out) throws IOException {
        CheckpointFormat.writeHead(shared.environment().inputs().spellOut(graph), effort, out);
        nodes.write(out);
        mirror.write(out);
        follower.write(out);
    }

    /** Returns the effort that was stored. */
    public Effort read(int version, DataInput in) throws IOException {
        Effort effort = CheckpointFormat.readHead(
                version, graph, shared.environment().inputs().spellOut(graph), in);
        follower.close();
        follower = newFollower(effort);
        nodes.read(in);
        mirror.read(in);
        follower.read(nodes.count(), in);
        whole = true;
        return effort;
    }

    @Override
    public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
        mirror.committed(id, source, target, oldWeight, newWeight);
        if (auditMirror != null) {
            auditMirror.committed(id, source, target, oldWeight, newWeight);
        }
        if (observer != null && (oldWeight != newWeight || newWeight == ABSENT)) {
            // If the follower did not hear of it, it was outside the graph.
            observer.relationshipChanged(id, 0, 0, 0);
        }
        shared.revisions().countUpdate();
    }

    @Override
    public void labels(long node) {
        mirror.labelsChanged(node);
        if (auditMirror != null) {
            auditMirror.labelsChanged(node);
        }
    }

    @Override
    public void output(long id, long source, long target) {
        tampering.suspect(id, source, target);
    }

    @Override
    public void close() {
        follower.close();
        store.close();
    }

    private void drainAllCommitted() {
        shared.environment().listener().awaitCommitsUnderWay(job.progress());
        drain();
    }

    private void drain() {
        boolean wasWhole = whole;
        whole = false;
        long deletions = shared.environment().listener().deletions().count();
        atOnce(() -> {
            unprepared |= shared.watch().queue().drainInto(this);
            deletionsDrained = deletions;
        });
        whole = wasWhole;
    }

    private void atOnce(Runnable changes) {
        if (held == null) {
            changes.run();
        } else {
            held.change(changes, mirror.tally(), () -> deletionsDrained);
        }
    }

    private void follow(long id, long sourceId, long targetId, double oldWeight, double newWeight) {
        int source = nodes.number(sourceId);
        int target = nodes.number(targetId);
        if (observer != null) {
            observer.relationshipChanged(id, source, target, oldWeight);
        }
        try {
            follower.change(id, source, target, oldWeight, newWeight);
        } catch (NoSuchElementException unseen) {
            throw new OutOfStep("a relationship was changed that had not been seen");
        }
        unprepared = true;
    }

    private Follower newFollower(Effort effort) {
        MaintainConfig config = shared.config();
        long seed = config.run().seed();
        return switch (config.method()) {
            case SKETCH ->
                graph.signed()
                        ? Follower.signedSketch(job, config.epsilon(), seed, effort, shared.watch()::wake)
                        : Follower.sketch(job, config.epsilon(), seed, effort, shared.watch()::wake);
            case BUNDLE -> Follower.bundle(job, config.epsilon(), seed, effort);
            case RESISTANCE ->
                Follower.resistance(
                        job, Objects.requireNonNull(heldGraph()), config.epsilon(), seed, effort, shared.watch()::wake);
        };
    }
}
