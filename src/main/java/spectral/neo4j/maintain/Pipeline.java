package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.NoSuchElementException;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Effort;
import spectral.live.Follower;
import spectral.live.LiveGraph;
import spectral.memory.LongMap;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.WeightReader;
import spectral.sparsify.MemoryEstimate;

/**
 * One build of a maintained sparsifier, from the queue to the written relationships. A rebuild closes it and makes a new
 * one. It serves one thread, and owns a scope of the job.
 */
final class Pipeline implements Changes, AutoCloseable {
    private static final long MOST_RELATIONSHIPS_IF_SMALL = 200_000;

    private final Environment environment;
    private final MaintainConfig config;
    private final Watch watch;
    private final ChangeQueue queue;
    private final Snapshot snapshot;
    private final Status status;
    private final Corrections corrections;
    private final Job job;
    private final StoreView store;
    private final HeapAllowance.Claim heap;
    private final NodeNumbers nodes;
    private final Mirror mirror;
    private final Pins pins;
    private final Monitor monitor;
    // The snapshot takes this over, so that it can be read during the next rebuild.
    private final Job liveScope;
    private final LiveGraph live;
    private final @Nullable WrittenGraph written;
    private Follower follower;
    private @Nullable Mirror auditMirror;
    private boolean published;
    private boolean absorbedSinceRefresh;
    private long changesWhenScanned = -1;
    private long changesShown;
    private long decodesShown;
    // False while a change is half applied, when a checkpoint would be wrong.
    private boolean whole;

    Pipeline(
            Environment environment,
            Job owner,
            Watch watch,
            Snapshot snapshot,
            Status status,
            Corrections corrections) {
        this.environment = environment;
        this.config = watch.config();
        this.watch = watch;
        this.queue = watch.queue();
        this.snapshot = snapshot;
        this.status = status;
        this.corrections = corrections;
        job = owner.scope();
        liveScope = owner.scope();
        try {
            store = new StoreView(environment);
            heap = environment.plugin().heap().claim();
            nodes = new NodeNumbers(job.arena());
            follower = newFollower(job, watch, corrections.effort());
            mirror = new Mirror(job, config.graph(), store, this::follow, this::catchUp);

            live = new LiveGraph(liveScope, config.epsilon());
            WriteConfig output = config.output();
            written = output == null
                    ? null
                    : new WrittenGraph(
                            job, output, config.graph().signed(), live, environment, nodes, status::countWrites);
            pins = new Pins(job, environment, watch, mirror, nodes, live, () -> {
                try (store) {
                    catchUp();
                }
            });
            monitor = new Monitor(this, config, environment.plugin().budget(), corrections, status, pins);
        } catch (RuntimeException noRoom) {
            job.close();
            liveScope.close();
            throw noRoom;
        }
    }

    Follower follower() {
        return follower;
    }

    LiveGraph live() {
        return live;
    }

    Monitor monitor() {
        return monitor;
    }

    /** Whether a decode or a measurement is so quick that whoever waits may as well wait for it too. */
    boolean isSmall() {
        return mirror.tally().relationships() <= MOST_RELATIONSHIPS_IF_SMALL;
    }

    /** Whether the graph may have changed since it was read. */
    boolean hasAged() {
        return follower.changes() != changesWhenScanned;
    }

    void scan(Job tracked) {
        queue.reset();
        try (store) {
            mirror.scan(tracked);
        }
        changesWhenScanned = follower.changes();
        whole = true;
    }

    /** Applies what is queued; with {@code everything}, also the commits that are still under way. */
    void absorb(boolean everything) {
        try (store) {
            if (everything) {
                catchUp();
            } else {
                drain();
            }
            mirror.settleLabels();
            status.setCounts(mirror.tally(), complaint());
        }
    }

    /** Makes the sparsifier in memory reflect all that was absorbed, but for what has to wait for a decode. */
    void refresh() {
        if (!config.run().sudo()) {
            heap.raiseTo((config.graph().signed() ? 2L : 1L)
                    * nodes.count()
                    * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
        }
        monitor.review();
        follower.prepare(pins.current() == null || isSmall());
        absorbedSinceRefresh = false;
        if (follower.changes() != changesShown) {
            monitor.noteChange();
        }
        if (follower.changes() != changesShown || follower.isRedrawing()) {
            status.countRevision();
        }
        status.countDecodes(follower.decodes() - decodesShown);
        changesShown = follower.changes();
        decodesShown = follower.decodes();
        if (published) {
            snapshot.change(this::report);
        } else {
            report();
        }
        status.setSparsifier(live);
    }

    /** Takes over the relationships that are stored already, where they can serve. */
    void survey(Job tracked) {
        if (written != null) {
            written.survey(tracked);
        }
    }

    /** Lets other threads read the sparsifier. */
    void publish() {
        snapshot.replace(new Snapshot.Version(liveScope, live, nodes));
        published = true;
    }

    void writeBack(Job tracked) {
        boolean heldBack = written != null && environment.isReadOnly() && written.isBehind();
        if (written != null && !heldBack) {
            written.update(tracked);
        }
        status.setHeldBack(heldBack);
        if (!absorbedSinceRefresh && follower.isTrusted()) {
            queue.acknowledge();
        }
    }

    boolean hasWork() {
        return queue.hasWaiting()
                || absorbedSinceRefresh
                || !mirror.isSettled()
                || follower.hasWork()
                || monitor.hasWork()
                || (written != null && written.isBehind() && !environment.isReadOnly());
    }

    /** Whether the sparsifier, written and in memory, is final for all that was absorbed. */
    boolean isAtRest() {
        return !absorbedSinceRefresh
                && !follower.isRedrawing()
                && follower.isTrusted()
                && (written == null || !written.isBehind());
    }

    void serveErrands() {
        pins.errands().serve();
    }

    /** Throws a measurement's failure again if it is this pipeline's too. */
    void requireIntact(RuntimeException failure) {
        job.progress().stopIfCancelled();
        if (!whole || failure instanceof OutOfStep || failure instanceof CancellationException) {
            throw failure;
        }
    }

    /** Scans the store into a digest, beside the follower and under the same commits, and compares the two. */
    boolean audit() {
        Follower.Audit audit = follower.newAudit();
        try (Job scratch = job.scope();
                store) {
            Mirror.Target target = (id, source, end, oldWeight, newWeight) ->
                    audit.relationships().change(id, nodes.number(source), nodes.number(end), oldWeight, newWeight);
            Mirror fresh = new Mirror(scratch, config.graph(), store, target, this::catchUp);
            auditMirror = fresh;
            fresh.scan(scratch);
            do {
                catchUp();
                mirror.settleLabels();
                fresh.settleLabels();
                catchUp();
            } while (!mirror.isSettled() || !fresh.isSettled());
            return audit.matches().getAsBoolean()
                    && fresh.tally().relationships() == mirror.tally().relationships();
        } finally {
            auditMirror = null;
        }
    }

    /** The complaint about a relationship that is skipped for its weight, if there is one. */
    @Nullable
    String complaint() {
        long id = mirror.tally().badId();
        if (id == LongMap.ABSENT || !store.cursors().seek(id)) {
            return null;
        }
        WeightReader weights = new WeightReader(store.tokens(config.graph()));
        var value = weights.value(store.cursors(), store.cursors().relationship());
        return Double.isNaN(weights.weight(value))
                ? weights.complaint(StoreReader.nameRelationship(store.transaction(), id), value)
                : null;
    }

    /** Takes in the last commits, and returns whether the state can then be saved. */
    boolean prepareCheckpoint() {
        if (whole) {
            drain();
        }
        return whole && mirror.isSettled();
    }

    void write(DataOutput out) throws IOException {
        CheckpointFormat.writeHead(environment.inputs().spellOut(config.graph()), corrections.effort(), out);
        nodes.write(out);
        mirror.write(out);
        follower.write(out);
    }

    void read(int version, DataInput in) throws IOException {
        corrections.resumeAt(CheckpointFormat.readHead(
                version, config.graph(), environment.inputs().spellOut(config.graph()), in));
        follower.close();
        follower = newFollower(job, watch, corrections.effort());
        nodes.read(in);
        mirror.read(in);
        follower.read(nodes.count(), in);
        whole = true;
    }

    @Override
    public void relationship(long id, long source, long target, double oldWeight, double newWeight) {
        mirror.committed(id, source, target, oldWeight, newWeight);
        if (auditMirror != null) {
            auditMirror.committed(id, source, target, oldWeight, newWeight);
        }
        if (oldWeight != newWeight) {
            // If the follower did not hear of it, it was outside the graph.
            pins.noteRelationship(id, 0, 0, 0);
        }
        status.countUpdate();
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
        if (written != null) {
            written.suspect(id, source, target);
        }
    }

    @Override
    public void close() {
        monitor.close();
        follower.close();
        if (!published) {
            liveScope.close();
        }
        try (job;
                heap) {
            store.close();
        }
    }

    private void catchUp() {
        environment.listener().awaitCommitsUnderWay(job.progress());
        drain();
    }

    private void drain() {
        boolean wasWhole = whole;
        whole = false;
        absorbedSinceRefresh |= queue.drainInto(this);
        whole = wasWhole;
    }

    private void follow(long id, long sourceId, long targetId, double oldWeight, double newWeight) {
        int source = nodes.number(sourceId);
        int target = nodes.number(targetId);
        pins.noteRelationship(id, source, target, oldWeight);
        try {
            follower.change(id, source, target, oldWeight, newWeight);
        } catch (NoSuchElementException unseen) {
            throw new OutOfStep("a relationship was changed that had not been seen");
        }
        absorbedSinceRefresh = true;
    }

    /** Returns whether anything changed. */
    private boolean report() {
        boolean[] changed = {false};
        follower.reportTo(live, (pair, before) -> {
            changed[0] = true;
            pins.noteKeptPair(pair, before);
            if (written != null) {
                written.changed(pair);
            }
        });
        return changed[0];
    }

    private static Follower newFollower(Job job, Watch watch, Effort effort) {
        MaintainConfig config = watch.config();
        return switch (config.method()) {
            case SKETCH ->
                config.graph().signed()
                        ? Follower.signedSketch(
                                job, config.epsilon(), config.run().seed(), effort, watch::wake)
                        : Follower.sketch(job, config.epsilon(), config.run().seed(), effort, watch::wake);
            case BUNDLE -> Follower.bundle(job, config.epsilon(), config.run().seed(), effort);
        };
    }
}
