package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.values.storable.Value;
import spectral.graph.EdgeList;
import spectral.graph.InputException;
import spectral.memory.Arena;

/** One thread's share of a scan: its edges, on node numbers of its own, and its counts. */
final class EdgeCollector implements RelationshipScan.Visitor {
    private static final int UNSEEN = -1;
    private static final int EXCLUDED = -2;
    private static final int ADMITTED = -3;
    private static final int NODES_PER_NOTICE = 1 << 14;

    private final EdgeList edges;
    private final LongArrayList nodeIds = new LongArrayList();
    private final GraphTokens tokens;
    private final WeightReader weights;

    private final LongFunction<String> relationshipNames;
    private final IntConsumer nodesSeen;

    // A node's number, once it has an edge that counts; until then, whether its labels admit it.
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap(1024, 0.5f);
    private long relationshipCount;
    private long skippedCount;

    EdgeCollector(Arena arena, GraphTokens tokens, LongFunction<String> relationshipNames, IntConsumer nodesSeen) {
        edges = new EdgeList(arena);
        this.tokens = tokens;
        weights = new WeightReader(tokens);

        this.relationshipNames = relationshipNames;
        this.nodesSeen = nodesSeen;
        numbers.defaultReturnValue(UNSEEN);
    }

    @Override
    public void visit(Cursors cursors, RelationshipScanCursor relationship) {
        if (!weights.filter().passes(cursors, relationship)) {
            return;
        }
        long sourceId = relationship.sourceNodeReference();
        long targetId = relationship.targetNodeReference();
        int source = lookUp(cursors, sourceId);
        int target = source == EXCLUDED ? EXCLUDED : lookUp(cursors, targetId);
        if (target == EXCLUDED) {
            return;
        }
        boolean loop = tokens.config().isLoop(sourceId, targetId);
        double weight = weights.weightOf(cursors, relationship);
        if (Double.isNaN(weight)) {
            weight = loop ? 0 : readAgain(cursors, relationship.relationshipReference(), relationship.type());
        }
        relationshipCount++;
        skippedCount += weight == 0 || loop ? 1 : 0;
        if (weight != 0) {
            int from = source < 0 ? number(sourceId) : source;
            edges.add(from, sourceId == targetId ? from : target < 0 ? number(targetId) : target, weight);
        }
    }

    EdgeShare finish() {
        edges.trim();
        return new EdgeShare(edges, nodeIds, relationshipCount, skippedCount);
    }

    /** A relationship that is changed or deleted during the scan can seem to have no weight. */
    private double readAgain(Cursors cursors, long id, int type) {
        if (!cursors.seek(id) || cursors.relationship().type() != type) {
            return 0;
        }
        Value value = weights.value(cursors, cursors.relationship());
        double weight = weights.weight(type, value);
        if (Double.isNaN(weight) && !tokens.skipsBadWeights() && cursors.seek(id)) {
            throw new InputException(weights.complaint(relationshipNames.apply(id), value));
        }
        return Double.isNaN(weight) ? 0 : weight;
    }

    private int lookUp(Cursors cursors, long nodeId) {
        int known = numbers.get(nodeId);
        if (known != UNSEEN || tokens.labels().length == 0) {
            return known;
        }
        int verdict = tokens.admits(cursors, nodeId) ? ADMITTED : EXCLUDED;
        // Remembering a refusal only saves time, so it may not take more heap than the graph's own nodes do.
        if (verdict == ADMITTED || numbers.size() < 4L * (nodeIds.size() + NODES_PER_NOTICE)) {
            numbers.put(nodeId, verdict);
        }
        return verdict;
    }

    private int number(long nodeId) {
        numbers.put(nodeId, nodeIds.size());
        nodeIds.add(nodeId);
        if (nodeIds.size() % NODES_PER_NOTICE == 0) {
            nodesSeen.accept(nodeIds.size());
        }
        return nodeIds.size() - 1;
    }
}
