package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.neo4j.graphdb.Direction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.storageengine.api.RelationshipSelection;
import org.neo4j.storageengine.api.StorageNodeCursor;
import org.neo4j.storageengine.api.StoragePropertyCursor;
import org.neo4j.storageengine.api.StorageReader;
import org.neo4j.storageengine.api.StorageRelationshipScanCursor;
import org.neo4j.storageengine.api.StorageRelationshipTraversalCursor;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.store.GraphTokens;

/**
 * Reads the store beneath a committing transaction, without its changes. A second transaction would not do: it cannot be
 * opened during a shutdown, or at the limit of concurrent ones.
 */
final class OldStateReader implements AutoCloseable {
    private final KernelTransactionImplementation transaction;
    private final StorageReader reader;
    private final StorageRelationshipScanCursor relationship;
    private final StoragePropertyCursor properties;

    OldStateReader(KernelTransaction committing) {
        transaction = (KernelTransactionImplementation) committing;
        reader = transaction.newStorageReader();
        relationship = reader.allocateRelationshipScanCursor(
                transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker());
        properties = reader.allocatePropertyCursor(
                transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker());
    }

    /** The cursor is valid until the next call. */
    StorageRelationshipScanCursor relationship(long id) {
        relationship.single(id);
        if (!relationship.next()) {
            throw new OutOfStep("relationship " + id + " could not be read before its change");
        }
        return relationship;
    }

    /** The properties with these keys, in their order. */
    Value[] values(long id, int[] keys) {
        Value[] values = new Value[keys.length];
        Arrays.setAll(values, index -> value(id, keys[index]));
        return values;
    }

    private Value value(long id, int key) {
        // A commit that relinks the relationship's other properties can hide this one from a single read.
        for (int reads = 0; reads < 2 && key != GraphTokens.NONE; reads++) {
            relationship(id).properties(properties, PropertySelection.selection(key));
            if (properties.next()) {
                return properties.propertyValue();
            }
        }
        return Values.NO_VALUE;
    }

    long[] relationshipsOf(long nodeId, int type) {
        LongArrayList ids = new LongArrayList();
        try (StorageNodeCursor node = reader.allocateNodeCursor(
                        transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker());
                StorageRelationshipTraversalCursor traversal = reader.allocateRelationshipTraversalCursor(
                        transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker())) {
            node.single(nodeId);
            if (node.next()) {
                node.relationships(traversal, RelationshipSelection.selection(new int[] {type}, Direction.BOTH));
                while (traversal.next()) {
                    ids.add(traversal.entityReference());
                }
            }
        }
        return ids.toLongArray();
    }

    @Override
    public void close() {
        try (reader;
                relationship) {
            properties.close();
        }
    }
}
