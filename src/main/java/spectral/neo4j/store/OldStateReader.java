package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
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

/**
 * Reads the store beneath a transaction, without its changes. A second transaction would not do: it cannot be
 * opened during a shutdown, or at the limit of concurrent ones. Most commits need no old state, so it opens on first use.
 */
public final class OldStateReader implements AutoCloseable {
    private final KernelTransactionImplementation transaction;
    private @Nullable Open open;

    private record Open(
            StorageReader reader, StorageRelationshipScanCursor relationship, StoragePropertyCursor properties) {}

    public OldStateReader(KernelTransaction committing) {
        transaction = (KernelTransactionImplementation) committing;
    }

    /** The cursor is valid until the next call. */
    public StorageRelationshipScanCursor relationship(long id) {
        StorageRelationshipScanCursor relationship = open().relationship;
        relationship.single(id);
        if (!relationship.next()) {
            throw new IllegalStateException("relationship " + id + " could not be read before its change");
        }
        return relationship;
    }

    public Value value(long id, int key) {
        StoragePropertyCursor properties = open().properties;
        // A commit that relinks the relationship's other properties can hide this one from a single read.
        for (int reads = 0; reads < 2 && key != GraphTokens.NONE; reads++) {
            relationship(id).properties(properties, PropertySelection.selection(key));
            if (properties.next()) {
                return properties.propertyValue();
            }
        }
        return Values.NO_VALUE;
    }

    public long[] relationshipsOf(long nodeId, int[] types) {
        LongArrayList ids = new LongArrayList();
        try (StorageNodeCursor node = open().reader
                        .allocateNodeCursor(
                                transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker());
                StorageRelationshipTraversalCursor traversal = open().reader
                        .allocateRelationshipTraversalCursor(
                                transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker())) {
            node.single(nodeId);
            if (node.next()) {
                node.relationships(traversal, RelationshipSelection.selection(types, Direction.BOTH));
                while (traversal.next()) {
                    ids.add(traversal.entityReference());
                }
            }
        }
        return ids.toLongArray();
    }

    @Override
    public void close() {
        if (open != null) {
            try (StorageReader ignored = open.reader) {
                open.relationship.close();
                open.properties.close();
            }
        }
    }

    private Open open() {
        if (open == null) {
            StorageReader reader = transaction.newStorageReader();
            open = new Open(
                    reader,
                    reader.allocateRelationshipScanCursor(
                            transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker()),
                    reader.allocatePropertyCursor(
                            transaction.cursorContext(), transaction.storeCursors(), transaction.memoryTracker()));
        }
        return open;
    }
}
