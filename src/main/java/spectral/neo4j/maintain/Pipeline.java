package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.LongMap;
import spectral.neo4j.config.GraphConfig;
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
    private final Environment environment;
    private final MaintainConfig config;
    private final ChangeQueue queue;
    private final Snapshot snapshot;
    private final Status status;
    private final Job owner;
    private final Job job;
    private final StoreView store;
    private final HeapAllowance.Claim heap;
    private final NodeNumbers nodes;
    private final Follower follower;
    private final Mirror mirror;
    private final @Nullable WrittenGraph written;
    private @Nullable Mirror auditMirror;

    private @Nullable Graph sparsifier;
    private boolean unwritten;

    // False while a change is half applied, when a checkpoint would be wrong.
    private boolean whole;

    Pipeline(Environment environment, Job owner, Watch watch, Snapshot snapshot, Status status) {
        this.environment = environment;
        this.config = watch.config();
        this.queue = watch.queue();
        this.snapshot = snapshot;
        this.status = status;
        this.owner = owner;
        job = owner.scope();
        try {
            store = new StoreView(environment);
            heap = environment.plugin().heap().claim();
            nodes = new NodeNumbers(job.arena());
            follower = Follower.of(job, config);
            mirror = new Mirror(job, config.graph(), store, this::follow, this::catchUp);
            WriteConfig output = config.output();
            written = output == null
                    ? null
                    : new WrittenGraph(job, output, config.epsilon(), environment, nodes, status::countWrites);
        } catch (RuntimeException noRoom) {
            job.close();
            throw noRoom;
        }
    }

    void scan(Job tracked) {
        queue.reset();
        try (store) {
            mirror.scan(tracked);
        }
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

    /** Makes the sparsifier in memory reflect all that was absorbed. */
    void refresh() {
        if (sparsifier != null) {
            return;
        }
        if (!config.run().sudo()) {
            heap.raiseTo(nodes.count()
                    * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
        }
        Job scope = owner.scope();
        try {
            Graph graph = follower.sparsifier(scope);
            graph.requireExpressibleWeights(scope);
            snapshot.replace(new Snapshot.Version(scope, graph, nodes.ids()));
            status.setSparsifier(graph);
            sparsifier = graph;
            unwritten = true;
        } catch (RuntimeException failure) {
            scope.close();
            throw failure;
        }
    }

    void writeBack(Job tracked) {
        if (written == null || !environment.isReadOnly()) {
            if (written != null && sparsifier != null && (unwritten || written.hasSuspects())) {
                written.update(tracked, sparsifier);
            }
            unwritten = false;
        }
        status.setHeldBack(unwritten);
        queue.acknowledge();
    }

    boolean hasWork() {
        return queue.hasWaiting() || !mirror.isSettled() || (unwritten && !environment.isReadOnly());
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

    /** Format 2 begins with the types and labels that were followed, which format 1 lacks. */
    void write(DataOutput out) throws IOException {
        GraphConfig followed = environment.inputs().spellOut(config.graph());
        StoredFile.writeNames(followed.types(), out);
        StoredFile.writeNames(followed.labels(), out);
        nodes.write(out);
        mirror.write(out);
        follower.write(out);
    }

    void read(int version, DataInput in) throws IOException {
        GraphConfig wanted = environment.inputs().spellOut(config.graph());
        List<String> types = version == 1 ? config.graph().types() : StoredFile.readNames(in);
        List<String> labels = version == 1 ? config.graph().labels() : StoredFile.readNames(in);
        if (!types.equals(wanted.types()) || !labels.equals(wanted.labels())) {
            throw new IOException("It was made when `'*'` stood for something else.");
        }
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
        queue.drainInto(this);
        whole = wasWhole;
    }

    private void follow(long id, long sourceId, long targetId, double oldWeight, double newWeight) {
        follower.change(id, nodes.number(sourceId), nodes.number(targetId), oldWeight, newWeight);
        sparsifier = null;
    }
}
