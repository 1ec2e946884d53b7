package spectral.neo4j.maintain.commits;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.StorageRelationshipScanCursor;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.WeightReader;

/**
 * Turns one commit into {@link Changes} for one sparsifier.
 *
 * <p>It reads the transaction's own state after the commit, and not Neo4j's event, which leaves out what other
 * listeners wrote. Only the old state has to be taken beforehand. If a later listener makes a change whose old state
 * was not taken, that is {@link OutOfStep}.
 */
final class CommitReader {
    private final Watch watch;
    private final KernelTransaction transaction;
    private final Inputs inputs;
    private final Long2DoubleMap oldWeights = new Long2DoubleOpenHashMap(0);
    private final List<Deleted> deleted = new ArrayList<>();
    private int deletedOfAnyType;
    private PendingDeletes.@Nullable Deletion deletion;

    private record Deleted(long id, long source, long target, boolean wasOutput) {}

    CommitReader(Watch watch, KernelTransaction transaction, Inputs inputs) {
        this.watch = watch;
        this.transaction = transaction;
        this.inputs = inputs;
    }

    ChangeQueue queue() {
        return watch.queue();
    }

    void takeOldState(CommittedStore committed) {
        GraphTokens tokens = tokens();
        WeightReader weights = new WeightReader(tokens);
        int outputType = outputType();
        deletedOfAnyType = state().addedAndRemovedRelationships().getRemoved().size();
        LongArrayList removed = new LongArrayList();
        state().addedAndRemovedRelationships().getRemoved().each(id -> {
            StorageRelationshipScanCursor old = committed.relationship(id);
            if (old.type() == outputType || tokens.hasType(old.type())) {
                requireRoom();
                deleted.add(new Deleted(
                        id, old.sourceNodeReference(), old.targetNodeReference(), old.type() == outputType));
            }
            if (tokens.hasType(old.type())) {
                removed.add(id);
            }
        });
        if (!removed.isEmpty()) {
            deletion = watch.deletes().announce(removed.toLongArray());
            removed.forEach(id -> oldWeights.put(id, committed.weight(id, tokens, weights)));
        }
        // The transaction holds these relationships' locks, so their weights cannot change under it.
        for (RelationshipState relationship : state().modifiedRelationships()) {
            if (isReweighed(relationship, tokens)) {
                requireRoom();
                oldWeights.put(relationship.getId(), committed.weight(relationship.getId(), tokens, weights));
            }
        }
    }

    /** Without this, a plain DELETE of a node would fail over relationships that its user never made, and may not delete. */
    void detachDeletedNodes(CommittedStore committed) throws KernelException {
        int type = outputType();
        if (type == GraphTokens.NONE) {
            return;
        }
        for (long node : state().addedAndRemovedNodes().getRemoved().toArray()) {
            for (long id : committed.relationshipsOf(node, type)) {
                if (!isDeleted(id)) {
                    try (KernelTransaction.Revertable ignored =
                            transaction.overrideWith(SecurityContext.AUTH_DISABLED)) {
                        transaction.dataWrite().relationshipDelete(id);
                    }
                }
            }
        }
    }

    /** After the commit or the rollback. */
    void finish() {
        if (deletion != null) {
            deletion.close();
        }
    }

    void publish() {
        if (state().addedAndRemovedRelationships().getRemoved().size() != deletedOfAnyType) {
            throw new OutOfStep("another transaction listener deleted a relationship");
        }
        for (Deleted gone : deleted) {
            if (gone.wasOutput) {
                queue().output(gone.id, gone.source, gone.target);
            } else if (deletion != null) {
                double weight = deletion.lastWeight(gone.id, oldWeight(gone.id));
                queue().relationship(gone.id, gone.source, gone.target, weight, Changes.ABSENT);
            }
        }
        GraphTokens tokens = tokens();
        WeightReader weights = new WeightReader(tokens);
        int outputType = outputType();
        for (RelationshipState relationship : state().modifiedRelationships()) {
            long id = relationship.getId();
            long source = relationship.getStartNodeId();
            long target = relationship.getEndNodeId();
            if (relationship.getType() == outputType) {
                queue().output(id, source, target);
            } else if (isCreated(id) ? tokens.hasType(relationship.getType()) : isReweighed(relationship, tokens)) {
                double oldWeight = isCreated(id) ? Changes.ABSENT : oldWeight(id);
                double newWeight = source == target ? 0 : newWeight(relationship, tokens, weights);
                queue().relationship(id, source, target, oldWeight, newWeight);
                if (!isCreated(id)) {
                    watch.deletes().reweighed(id, newWeight);
                }
            }
        }
        if (tokens.labels().length > 0) {
            state().addedAndRemovedNodes().getRemoved().each(queue()::labels);
        }
        for (int label : tokens.labels()) {
            state().nodesWithLabelChanged(label).getAdded().each(queue()::labels);
            state().nodesWithLabelChanged(label).getRemoved().each(queue()::labels);
        }
    }

    private void requireRoom() {
        if (Math.max(oldWeights.size(), deleted.size()) > queue().limit()) {
            throw new OutOfStep("one transaction made more than " + queue().limit() + " updates");
        }
    }

    private boolean isReweighed(RelationshipState relationship, GraphTokens tokens) {
        int key = tokens.weightKey();
        return key != GraphTokens.NONE
                && tokens.hasType(relationship.getType())
                && !isCreated(relationship.getId())
                && !isDeleted(relationship.getId())
                && (relationship.isPropertyAdded(key) || relationship.isPropertyChangedOrRemoved(key));
    }

    private double oldWeight(long id) {
        if (!oldWeights.containsKey(id)) {
            throw new OutOfStep("another transaction listener changed a weight");
        }
        return oldWeights.get(id);
    }

    private static double newWeight(RelationshipState relationship, GraphTokens tokens, WeightReader weights) {
        Value value = tokens.weightKey() == GraphTokens.NONE ? null : relationship.propertyValue(tokens.weightKey());
        return weights.weight(value == null ? Values.NO_VALUE : value);
    }

    private boolean isCreated(long id) {
        return state().relationshipIsAddedInThisBatch(id);
    }

    private boolean isDeleted(long id) {
        return state().addedAndRemovedRelationships().isRemoved(id);
    }

    private GraphTokens tokens() {
        return inputs.tokens(watch.config().graph());
    }

    private int outputType() {
        return inputs.outputType(watch.config());
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
