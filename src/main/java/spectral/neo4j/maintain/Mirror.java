package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.memory.Arena;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.config.GraphConfig;

/**
 * Merges reads of the store with the stream of commits, so that its target gets every change exactly once.
 *
 * <p>A read is no snapshot. So what was read is held back until every commit that it could have seen has been taken from
 * the queue. If one of those touched a relationship, the commit is believed and the read is dropped. If none did, the
 * read is the state that the next commit will start from.
 *
 * <p>Under a label filter the target holds the relationships whose ends are both <em>members</em>. Membership follows the
 * labels with a delay: when they change, the node's relationships are read in the same way, and go in or out together.
 */
final class Mirror {
    private static final int MOST_NODE_READS = 5;

    private final Job job;
    private final GraphConfig graph;
    private final Store store;
    private final boolean takesAnyNode;
    private final Runnable catchUp;

    private final RelationshipCounts relationshipCounts;

    // Under a label filter, for each node with relationships of the types: twice their number, plus 1 for a member.
    private final LongMap nodes;
    private LongMap nodesToCheck;
    private Target target;

    // During the scan, the relationships that are accounted for.
    private @Nullable IdSet accounted;
    private @Nullable NodeRead nodeRead;

    /** Takes weights that count, and 0 for absent. */
    interface Target {
        void change(long id, long source, long target, double oldWeight, double newWeight);
    }

    /** The relationships of one node, as they were read or committed last. */
    private record NodeRead(long node, LongMap places, LongList endsAndWeights) implements Store.Visitor {
        @Override
        public void visit(long id, long source, long target, double weight) {
            if (weight == Changes.ABSENT) {
                places.remove(id);
            } else {
                places.put(id, endsAndWeights.size());
                endsAndWeights.add(source);
                endsAndWeights.add(target);
                endsAndWeights.add(Double.doubleToRawLongBits(weight));
            }
        }

        void forEach(Store.Visitor visitor) {
            places.forEach((id, at) -> visitor.visit(
                    id,
                    endsAndWeights.get(at),
                    endsAndWeights.get(at + 1),
                    Double.longBitsToDouble(endsAndWeights.get(at + 2))));
        }
    }

    /** {@code catchUp} waits for the commits under way, and then passes all that is queued to this mirror. It does no more. */
    Mirror(Job job, GraphConfig graph, Store store, Target target, Runnable catchUp) {
        this.job = job;
        this.graph = graph;
        this.store = store;
        this.target = target;
        this.catchUp = catchUp;

        relationshipCounts = new RelationshipCounts(job.arena());
        nodes = new LongMap(job.arena());
        nodesToCheck = new LongMap(job.arena());
        takesAnyNode = graph.selection().takesAnyNode();
    }

    RelationshipCounts relationshipCounts() {
        return relationshipCounts;
    }

    /** Reads the whole graph while commits go on. It must come before any other change. {@code meanwhile} is run between its chunks. */
    void scan(Job tracked, Runnable meanwhile) {
        try (IdSet ids = new IdSet(job.arena())) {
            accounted = ids;
            catchUp.run();
            Chunk chunk = new Chunk();
            store.scan(tracked, (id, source, end, weight) -> {
                chunk.add(id, source, end, weight);
                if (chunk.size == Chunk.CAPACITY) {
                    release(chunk, ids);
                    meanwhile.run();
                }
            });
            release(chunk, ids);
            meanwhile.run();
        } finally {
            accounted = null;
        }
    }

    void committed(long id, long source, long target, double oldWeight, double newWeight) {
        if (nodeRead != null && (source == nodeRead.node || target == nodeRead.node)) {
            nodeRead.visit(id, source, target, newWeight);
        }
        boolean isNew = accounted != null && accounted.add(id);
        apply(id, source, target, isNew ? Changes.ABSENT : oldWeight, newWeight);
    }

    void labelsChanged(long node) {
        if (nodes.get(node) != LongMap.ABSENT) {
            nodesToCheck.put(node, 0);
        }
    }

    void retarget(Target next) {
        target = next;
    }

    /** Whether the target holds the relationships between these nodes. */
    boolean includes(long source, long end) {
        return takesAnyNode || (isMember(source) && isMember(end));
    }

    boolean isSettled() {
        return nodesToCheck.size() == 0 && accounted == null;
    }

    /** Brings membership up to date for the label changes heard of so far. */
    void settleLabels() {
        if (nodesToCheck.size() == 0) {
            return;
        }
        try (LongMap heard = nodesToCheck) {
            nodesToCheck = new LongMap(job.arena());
            heard.forEach((node, unused) -> {
                if (nodes.get(node) != LongMap.ABSENT && store.hasLabel(node) != isMember(node)) {
                    changeMembership(node);
                }
            });
        }
    }

    void write(DataOutput out) throws IOException {
        relationshipCounts.write(out);
        StoredFile.writeMap(nodes, out);
    }

    void read(DataInput in) throws IOException {
        relationshipCounts.read(in);
        StoredFile.readMap(nodes, in);
    }

    private void release(Chunk chunk, IdSet ids) {
        catchUp.run();
        for (int at = 0; at < chunk.size; at++) {
            if (chunk.weights[at] != Changes.ABSENT && ids.add(chunk.ids[at])) {
                apply(chunk.ids[at], chunk.sources[at], chunk.targets[at], Changes.ABSENT, chunk.weights[at]);
            }
        }
        chunk.size = 0;
    }

    private void apply(long id, long source, long end, double oldWeight, double newWeight) {
        if (!takesAnyNode) {
            int gained = (newWeight == Changes.ABSENT ? 0 : 1) - (oldWeight == Changes.ABSENT ? 0 : 1);
            boolean sourceIsMember = countAt(source, gained);
            boolean endIsMember = source == end || countAt(end, gained);
            if (!sourceIsMember || !endIsMember) {
                return;
            }
        }
        pass(id, source, end, oldWeight, newWeight);
    }

    private void pass(long id, long source, long end, double oldWeight, double newWeight) {
        // A self-loop counts as skipped, even where it is held.
        boolean loop = graph.isLoop(source, end);
        relationshipCounts.change(
                id,
                loop && oldWeight != Changes.ABSENT ? 0 : oldWeight,
                loop && newWeight != Changes.ABSENT ? 0 : newWeight);
        double before = Changes.counts(oldWeight) ? oldWeight : 0;
        double after = Changes.counts(newWeight) ? newWeight : 0;
        if (before != after) {
            target.change(id, source, end, before, after);
        }
    }

    /** Returns whether the node is a member. One with no relationships is forgotten, and its labels are read afresh. */
    private boolean countAt(long node, int gained) {
        long before = nodes.get(node);
        long after = (before == LongMap.ABSENT ? (store.hasLabel(node) ? 1 : 0) : before) + 2L * gained;
        if (after < 0) {
            throw new OutOfStep("a relationship was deleted that had not been seen");
        } else if (after < 2) {
            nodes.remove(node);
        } else {
            nodes.put(node, after);
        }
        return after % 2 == 1;
    }

    private boolean isMember(long node) {
        return nodes.get(node) % 2 == 1;
    }

    /** A chain of relationships can be relinked under its reader, which the node's count would show. */
    private void changeMembership(long node) {
        for (int attempt = 0; attempt < MOST_NODE_READS; attempt++) {
            try (Arena scratch = job.arena().child()) {
                NodeRead read = new NodeRead(node, new LongMap(scratch), new LongList(scratch));
                store.forEachAt(node, read);
                nodeRead = read;
                catchUp.run();
                if (read.places.size() == Math.max(0, nodes.get(node)) / 2) {
                    if (read.places.size() > 0 && store.hasLabel(node) != isMember(node)) {
                        flip(read);
                    }
                    return;
                }
            } finally {
                nodeRead = null;
            }
        }
        throw new OutOfStep("the relationships of node " + node + " did not add up");
    }

    private void flip(NodeRead read) {
        nodes.put(read.node, nodes.get(read.node) ^ 1);
        boolean joins = isMember(read.node);
        read.forEach((id, source, end, weight) -> {
            long other = source == read.node ? end : source;
            if (other == read.node || isMember(other)) {
                pass(id, source, end, joins ? Changes.ABSENT : weight, joins ? weight : Changes.ABSENT);
            }
        });
    }
}
