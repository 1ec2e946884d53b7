package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Predicate;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.CursorFactory;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.internal.kernel.api.Read;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTraversalCursor;
import org.neo4j.internal.kernel.api.RelationshipTypeIndexCursor;
import org.neo4j.io.pagecache.context.CursorContext;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.memory.MemoryTracker;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.Job;

/** One thread's cursors into the store, with the rights of the transaction that they come from. */
public final class Cursors implements AutoCloseable {
    private static final int MOST_SELECTED_TYPES = 16;

    final Read read;
    final RelationshipScanCursor scan;
    final RelationshipTypeIndexCursor index;
    private final RelationshipScanCursor single;
    private final NodeCursor node;
    private final RelationshipTraversalCursor traversal;
    private final PropertyCursor properties;

    public Cursors(KernelTransaction transaction) {
        this(transaction.dataRead(), transaction.cursors(), transaction.cursorContext(), transaction.memoryTracker());
    }

    Cursors(ExecutionContext context) {
        this(context.dataRead(), context.cursors(), context.cursorContext(), context.memoryTracker());
    }

    private Cursors(Read read, CursorFactory factory, CursorContext context, MemoryTracker memory) {
        this.read = read;
        scan = factory.allocateRelationshipScanCursor(context, memory);
        index = factory.allocateRelationshipTypeIndexCursor(context, memory);
        single = factory.allocateRelationshipScanCursor(context, memory);
        node = factory.allocateNodeCursor(context, memory);
        traversal = factory.allocateRelationshipTraversalCursor(context, memory);
        properties = factory.allocatePropertyCursor(context, memory);
    }

    /** Work for one of several threads. */
    interface ThreadTask {
        void run(int thread, Cursors cursors);
    }

    /** Runs the task so many times at once. A single run is on the calling thread, and sees uncommitted changes. */
    static void forEachThread(Job job, KernelTransaction transaction, int threads, ThreadTask task) {
        if (threads == 1) {
            try (Cursors cursors = new Cursors(transaction)) {
                task.run(0, cursors);
            }
            return;
        }
        ExecutionContexts.forEach(job, transaction, threads, (context, thread) -> {
            try (Cursors cursors = new Cursors(context)) {
                task.run(thread, cursors);
            }
        });
    }

    /** Moves {@link #relationship} to this id, and returns whether there is one. */
    public boolean seek(long relationshipId) {
        read.singleRelationship(relationshipId, single);
        return single.next();
    }

    public RelationshipScanCursor relationship() {
        return single;
    }

    /** Whether {@link #relationship} runs between these nodes, either way. */
    public boolean joins(long first, long second) {
        long source = single.sourceNodeReference();
        long target = single.targetNodeReference();
        return (source == first && target == second) || (source == second && target == first);
    }

    /** Neo4j sorts the types of a selection, and searches them for each chain, so many types are better told apart afterwards. */
    private static RelationshipSelection selectionOf(int[] types) {
        return types.length > MOST_SELECTED_TYPES
                ? RelationshipSelection.ALL_RELATIONSHIPS
                : RelationshipSelection.selection(types, Direction.BOTH);
    }

    /** Visits the node's relationships of the graph's types, for as long as the visitor says. */
    public void forEachAt(long nodeId, GraphTokens graph, Predicate<RelationshipScanCursor> visitor) {
        read.singleNode(nodeId, node);
        if (graph.types().length > 0 && node.next()) {
            node.relationships(traversal, selectionOf(graph.types()));
            for (boolean more = true; more && traversal.next(); ) {
                more = !(graph.hasType(traversal.type()) && seek(traversal.relationshipReference()))
                        || visitor.test(single);
            }
        }
    }

    long[] relationshipsOf(long nodeId, int type, int most) {
        read.singleNode(nodeId, node);
        return node.next()
                ? relationshipsOfNode(RelationshipSelection.selection(type, Direction.BOTH), most)
                : new long[0];
    }

    /** Visits a node's relationships to itself and to nodes with higher ids, and returns their number. */
    long visitUpwards(Job job, long nodeId, GraphTokens graph, RelationshipScan.Visitor visitor) {
        read.singleNode(nodeId, node);
        if (!node.next()) {
            return 0;
        }
        node.relationships(traversal, selectionOf(graph.types()));
        long visited = 0;
        for (long seen = 0; traversal.next(); seen++) {
            job.tick(seen);
            if (traversal.otherNodeReference() >= nodeId
                    && graph.hasType(traversal.type())
                    && seek(traversal.relationshipReference())) {
                visitor.visit(this, single);
                visited++;
            }
        }
        return visited;
    }

    /** A node with few relationships keeps all types in one chain, and these are its links. Otherwise none. */
    long[] sharedChainOf(long nodeId) {
        read.singleNode(nodeId, node);
        return node.next() && !node.supportsFastDegreeLookup()
                ? relationshipsOfNode(RelationshipSelection.ALL_RELATIONSHIPS, Integer.MAX_VALUE)
                : new long[0];
    }

    /** A node with many relationships has a chain for each type and direction. These are the first two links of one. */
    long[] headOfOwnChain(long nodeId, int type, Direction direction) {
        read.singleNode(nodeId, node);
        return node.next() && node.supportsFastDegreeLookup()
                ? relationshipsOfNode(RelationshipSelection.selection(type, direction), 2)
                : new long[0];
    }

    private long[] relationshipsOfNode(RelationshipSelection selection, int most) {
        LongArrayList ids = new LongArrayList();
        node.relationships(traversal, selection);
        while (ids.size() < most && traversal.next()) {
            ids.add(traversal.relationshipReference());
        }
        return ids.toLongArray();
    }

    public Value property(RelationshipScanCursor relationship, PropertySelection key) {
        relationship.properties(properties, key);
        return properties.next() ? properties.propertyValue() : Values.NO_VALUE;
    }

    Value nodeProperty(long nodeId, PropertySelection key) {
        read.singleNode(nodeId, node);
        if (!node.next()) {
            return Values.NO_VALUE;
        }
        node.properties(properties, key);
        return properties.next() ? properties.propertyValue() : Values.NO_VALUE;
    }

    public boolean hasAnyLabel(long nodeId, int[] labels) {
        return hasAnyLabel(read, node, nodeId, labels);
    }

    /** For a caller that cannot keep cursors open. */
    public static boolean hasAnyLabel(KernelTransaction transaction, long nodeId, int[] labels) {
        try (NodeCursor node =
                transaction.cursors().allocateNodeCursor(transaction.cursorContext(), transaction.memoryTracker())) {
            return hasAnyLabel(transaction.dataRead(), node, nodeId, labels);
        }
    }

    private static boolean hasAnyLabel(Read read, NodeCursor node, long nodeId, int[] labels) {
        read.singleNode(nodeId, node);
        if (node.next()) {
            for (int label : labels) {
                if (label != GraphTokens.NONE && node.hasLabel(label)) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public void close() {
        scan.close();
        index.close();
        single.close();
        node.close();
        traversal.close();
        properties.close();
    }
}
