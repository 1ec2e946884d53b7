package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import spectral.graph.Job;
import spectral.memory.LongMap;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.RelationshipScan;
import spectral.neo4j.store.WeightReader;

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
    private static final int CHUNK = 1 << 14;
    private static final int MOST_NODE_READS = 5;

    private final Job job;
    private final GraphConfig graph;
    private final WorkerTransaction store;
    private final Target target;
    private final Runnable catchUp;

    private final RelationshipCounts relationshipCounts;

    // Under a label filter, for each node with relationships of the types: twice their number, plus 1 for a member.
    private final LongMap nodes;
    private final LongLinkedOpenHashSet nodesToCheck = new LongLinkedOpenHashSet();

    // During the scan, the relationships that are accounted for.
    private @Nullable IdSet accounted;
    private @Nullable NodeRead nodeRead;

    /** Takes weights that count, and 0 for absent. */
    interface Target {
        void change(long id, long source, long target, double oldWeight, double newWeight);
    }

    private record Stored(long id, long source, long target, double weight) {}

    private record NodeRead(long node, Long2ObjectMap<Stored> relationships) {}

    /** {@code catchUp} waits for the commits under way, and then passes all that is queued to this mirror. */
    Mirror(Job job, GraphConfig graph, WorkerTransaction store, Target target, Runnable catchUp) {
        this.job = job;
        this.graph = graph;
        this.store = store;
        this.target = target;
        this.catchUp = catchUp;

        relationshipCounts = new RelationshipCounts(job.arena());
        nodes = new LongMap(job.arena());
    }

    RelationshipCounts relationshipCounts() {
        return relationshipCounts;
    }

    /** Reads the whole graph while commits go on. It must come before any other change. */
    void scan(Job tracked) {
        try (IdSet ids = new IdSet(job.arena())) {
            accounted = ids;
            catchUp.run();
            GraphTokens tokens = store.tokens(graph);
            WeightReader weights = new WeightReader(tokens);
            List<Stored> chunk = new ArrayList<>();
            RelationshipScan.Visitor holdBack = (cursors, relationship) -> {
                chunk.add(stored(weights, relationship));
                if (chunk.size() == CHUNK) {
                    release(chunk, ids);
                }
            };
            new RelationshipScan(tracked, store.kernel(), tokens.types()).run(List.of(holdBack));
            release(chunk, ids);
        } finally {
            accounted = null;
        }
    }

    void committed(long id, long source, long target, double oldWeight, double newWeight) {
        if (nodeRead != null && (source == nodeRead.node || target == nodeRead.node)) {
            remember(nodeRead, new Stored(id, source, target, newWeight));
        }
        boolean isNew = accounted != null && accounted.add(id);
        apply(id, source, target, isNew ? Changes.ABSENT : oldWeight, newWeight);
    }

    void labelsChanged(long node) {
        if (nodes.get(node) != LongMap.ABSENT) {
            nodesToCheck.add(node);
        }
    }

    /** Whether the target holds the relationships between these nodes. */
    boolean includes(long source, long end) {
        return graph.selection().takesAnyNode() || (isMember(source) && isMember(end));
    }

    boolean isSettled() {
        return nodesToCheck.isEmpty() && accounted == null;
    }

    /** Brings membership up to date for the label changes heard of so far. */
    void settleLabels() {
        for (int left = nodesToCheck.size(); left > 0; left--) {
            long node = nodesToCheck.removeFirstLong();
            try {
                if (nodes.get(node) != LongMap.ABSENT && hasLabel(node) != isMember(node)) {
                    changeMembership(node);
                }
            } catch (RuntimeException interrupted) {
                nodesToCheck.add(node);
                throw interrupted;
            }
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

    private void release(List<Stored> chunk, IdSet ids) {
        catchUp.run();
        for (Stored read : chunk) {
            if (read.weight != Changes.ABSENT && ids.add(read.id)) {
                apply(read.id, read.source, read.target, Changes.ABSENT, read.weight);
            }
        }
        chunk.clear();
    }

    private void apply(long id, long source, long end, double oldWeight, double newWeight) {
        if (!graph.selection().takesAnyNode()) {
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
        long after = (before == LongMap.ABSENT ? (hasLabel(node) ? 1 : 0) : before) + 2L * gained;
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

    private boolean hasLabel(long node) {
        return store.cursors().hasAnyLabel(node, store.tokens(graph).labels());
    }

    private void changeMembership(long node) {
        Long2ObjectMap<Stored> relationships = readExactly(node);
        boolean joins = hasLabel(node);
        if (!relationships.isEmpty() && joins != isMember(node)) {
            passAll(node, relationships, joins);
        }
    }

    private void passAll(long node, Long2ObjectMap<Stored> relationships, boolean joins) {
        nodes.put(node, nodes.get(node) ^ 1);
        for (Stored read : relationships.values()) {
            long other = read.source == node ? read.target : read.source;
            if (other == node || isMember(other)) {
                pass(
                        read.id,
                        read.source,
                        read.target,
                        joins ? Changes.ABSENT : read.weight,
                        joins ? read.weight : Changes.ABSENT);
            }
        }
    }

    /** A chain of relationships can be relinked under its reader, which the node's count would show. */
    private Long2ObjectMap<Stored> readExactly(long node) {
        for (int attempt = 0; attempt < MOST_NODE_READS; attempt++) {
            NodeRead read = new NodeRead(node, new Long2ObjectOpenHashMap<>());
            GraphTokens tokens = store.tokens(graph);
            WeightReader weights = new WeightReader(tokens);
            for (long id : store.cursors().relationshipsOf(node, tokens.types(), Integer.MAX_VALUE)) {
                if (store.cursors().seek(id)) {
                    remember(read, stored(weights, store.cursors().relationship()));
                }
            }
            nodeRead = read;
            try {
                catchUp.run();
            } finally {
                nodeRead = null;
            }
            if (read.relationships.size() == Math.max(0, nodes.get(node)) / 2) {
                return read.relationships;
            }
        }
        throw new OutOfStep("the relationships of node " + node + " did not add up");
    }

    private static void remember(NodeRead read, Stored relationship) {
        if (relationship.weight == Changes.ABSENT) {
            read.relationships.remove(relationship.id);
        } else {
            read.relationships.put(relationship.id, relationship);
        }
    }

    private Stored stored(WeightReader weights, RelationshipScanCursor relationship) {
        return new Stored(
                relationship.relationshipReference(),
                relationship.sourceNodeReference(),
                relationship.targetNodeReference(),
                store.weight(weights, relationship));
    }
}
