package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.token.TokenHolders;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.config.WriteConfig;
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
    private final TokenHolders names;
    private final Long2DoubleMap oldWeights = new Long2DoubleOpenHashMap(0);
    private final List<Deleted> deleted = new ArrayList<>();
    private int deletedOfAnyType;

    private record Deleted(long id, long source, long target, boolean wasOutput, double weight) {}

    CommitReader(Watch watch, KernelTransaction transaction, TokenHolders names) {
        this.watch = watch;
        this.transaction = transaction;
        this.names = names;
    }

    ChangeQueue queue() {
        return watch.queue();
    }

    /** The transaction holds these relationships' locks, so their committed state cannot change under it. */
    void takeOldState(StoreView committed) {
        GraphTokens tokens = tokens();
        WeightReader weights = new WeightReader(tokens);
        int outputType = outputType();
        deletedOfAnyType = state().addedAndRemovedRelationships().getRemoved().size();
        state().addedAndRemovedRelationships().getRemoved().each(id -> {
            RelationshipScanCursor old = seek(committed, id);
            boolean wasOutput = old.type() == outputType;
            if (wasOutput || tokens.hasType(old.type())) {
                deleted.add(new Deleted(
                        id,
                        old.sourceNodeReference(),
                        old.targetNodeReference(),
                        wasOutput,
                        wasOutput ? 0 : committed.weight(weights, old)));
            }
        });
        for (RelationshipState relationship : state().modifiedRelationships()) {
            if (isReweighed(relationship, tokens)) {
                oldWeights.put(relationship.getId(), committed.weight(weights, seek(committed, relationship.getId())));
            }
        }
    }

    /** Without this, a plain DELETE of a node would fail over relationships that its user never made. */
    void detachDeletedNodes(StoreView committed) throws KernelException {
        int type = outputType();
        if (type == GraphTokens.NONE) {
            return;
        }
        for (long node : state().addedAndRemovedNodes().getRemoved().toArray()) {
            for (long id : committed.cursors().relationshipsOf(node, new int[] {type})) {
                if (!isDeleted(id)) {
                    transaction.dataWrite().relationshipDelete(id);
                }
            }
        }
    }

    void publish() {
        if (state().addedAndRemovedRelationships().getRemoved().size() != deletedOfAnyType) {
            throw new OutOfStep("another transaction listener deleted a relationship");
        }
        for (Deleted gone : deleted) {
            if (gone.wasOutput) {
                queue().output(gone.id, gone.source, gone.target);
            } else {
                queue().relationship(gone.id, gone.source, gone.target, gone.weight, Changes.ABSENT);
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

    private RelationshipScanCursor seek(StoreView committed, long id) {
        if (oldWeights.size() + deleted.size() > queue().limit()) {
            throw new OutOfStep("one transaction made more than " + queue().limit() + " updates");
        }
        if (!committed.cursors().seek(id)) {
            throw new OutOfStep("relationship " + id + " could not be read before its change");
        }
        return committed.cursors().relationship();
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
        return GraphTokens.ofMaintained(names, watch.config().graph());
    }

    private int outputType() {
        WriteConfig output = watch.config().output();
        return output == null
                ? GraphTokens.NONE
                : names.relationshipTypeTokens().getIdByName(output.type());
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
