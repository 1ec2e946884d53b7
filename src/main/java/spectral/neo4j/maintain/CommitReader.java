package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.function.Consumer;
import org.neo4j.exceptions.KernelException;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.WeightReader;

/**
 * Turns one commit into {@link Changes} for one sparsifier.
 *
 * <p>It reads the transaction's own state after the commit, and not Neo4j's event, which leaves out what other
 * listeners wrote. Only the old weights have to be taken beforehand. If a later listener makes a change whose old weight
 * was not taken, that is {@link OutOfStep}.
 */
final class CommitReader {
    private final Watch watch;
    private final KernelTransaction transaction;
    private final Long2DoubleMap oldWeights = new Long2DoubleOpenHashMap(0);

    CommitReader(Watch watch, KernelTransaction transaction) {
        this.watch = watch;
        this.transaction = transaction;
    }

    ChangeQueue queue() {
        return watch.queue();
    }

    /** The transaction holds these relationships' locks, so their committed weights cannot change under it. */
    void takeOldWeights(StoreView committed) {
        GraphTokens tokens = tokens();
        if (tokens.weightKey() == GraphTokens.NONE) {
            return;
        }
        WeightReader weights = new WeightReader(tokens);
        forEachTouched(relationship -> {
            long id = relationship.getId();
            if (tokens.hasType(relationship.getType()) && !isCreated(id) && changesWeight(relationship, tokens)) {
                if (oldWeights.size() >= queue().limit()) {
                    throw new OutOfStep("one transaction made more than " + queue().limit() + " updates");
                }
                if (committed.cursors().seek(id)) {
                    oldWeights.put(
                            id, committed.weight(weights, committed.cursors().relationship()));
                }
            }
        });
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
        GraphTokens tokens = tokens();
        WeightReader weights = new WeightReader(tokens);
        int outputType = outputType();
        forEachTouched(relationship -> {
            long id = relationship.getId();
            long source = relationship.getStartNodeId();
            long target = relationship.getEndNodeId();
            if (relationship.getType() == outputType) {
                queue().output(id, source, target);
            } else if (tokens.hasType(relationship.getType())
                    && (isCreated(id) || changesWeight(relationship, tokens))) {
                double oldWeight =
                        isCreated(id) ? Changes.ABSENT : source == target ? 0 : oldWeight(id, tokens, weights);
                double newWeight = isDeleted(id)
                        ? Changes.ABSENT
                        : source == target ? 0 : newWeight(relationship, tokens, weights);
                queue().relationship(id, source, target, oldWeight, newWeight);
            }
        });
        if (tokens.labels().length > 0) {
            state().addedAndRemovedNodes().getRemoved().each(queue()::labels);
        }
        for (int label : tokens.labels()) {
            state().nodesWithLabelChanged(label).getAdded().each(queue()::labels);
            state().nodesWithLabelChanged(label).getRemoved().each(queue()::labels);
        }
    }

    private void forEachTouched(Consumer<RelationshipState> action) {
        state().addedAndRemovedRelationships()
                .getRemoved()
                .each(id -> action.accept(state().getRelationshipStateEvenDeleted(id)));
        for (RelationshipState relationship : state().modifiedRelationships()) {
            if (!isDeleted(relationship.getId())) {
                action.accept(relationship);
            }
        }
    }

    private boolean changesWeight(RelationshipState relationship, GraphTokens tokens) {
        int key = tokens.weightKey();
        return isDeleted(relationship.getId())
                || (key != GraphTokens.NONE
                        && (relationship.isPropertyAdded(key) || relationship.isPropertyChangedOrRemoved(key)));
    }

    private double oldWeight(long id, GraphTokens tokens, WeightReader weights) {
        if (tokens.weightKey() == GraphTokens.NONE) {
            return weights.weight(Values.NO_VALUE);
        }
        if (!oldWeights.containsKey(id)) {
            throw new OutOfStep("another transaction listener changed a relationship of the graph");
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
        return GraphTokens.ofMaintained(transaction.tokenRead(), watch.config().graph());
    }

    private int outputType() {
        WriteConfig output = watch.config().output();
        return output == null ? GraphTokens.NONE : transaction.tokenRead().relationshipType(output.type());
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
