package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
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
    private final CommitWatch watch;
    private final KernelTransaction transaction;
    private final Inputs inputs;
    // By id, the properties that decide on a relationship, in the order of keysOf.
    private final Long2ObjectMap<Value[]> oldValues = new Long2ObjectOpenHashMap<>(0);
    private final List<Deleted> deleted = new ArrayList<>();
    private int deletedOfAnyType;
    private PendingDeletes.@Nullable Deletion deletion;

    private record Deleted(long id, int type, long source, long target, boolean wasOutput) {}

    CommitReader(CommitWatch watch, KernelTransaction transaction, Inputs inputs) {
        this.watch = watch;
        this.transaction = transaction;
        this.inputs = inputs;
    }

    ChangeQueue queue() {
        return watch.queue();
    }

    void takeOldState(OldStateReader committed) {
        GraphTokens tokens = tokens();
        int[] keys = keysOf(tokens);
        int outputType = outputType();
        deletedOfAnyType = state().addedAndRemovedRelationships().getRemoved().size();
        LongArrayList removed = new LongArrayList();
        state().addedAndRemovedRelationships().getRemoved().each(id -> {
            StorageRelationshipScanCursor old = committed.relationship(id);
            if (old.type() == outputType || tokens.hasType(old.type())) {
                requireRoom();
                deleted.add(new Deleted(
                        id,
                        old.type(),
                        old.sourceNodeReference(),
                        old.targetNodeReference(),
                        old.type() == outputType));
            }
            if (tokens.hasType(old.type())) {
                removed.add(id);
            }
        });
        if (!removed.isEmpty()) {
            deletion = watch.deletes().announce(removed.toLongArray());
            removed.forEach(id -> oldValues.put(id, committed.values(id, keys)));
        }
        // The transaction holds these relationships' locks, so their properties cannot change under it.
        for (RelationshipState relationship : state().modifiedRelationships()) {
            if (isReweighed(relationship, tokens, keys)) {
                requireRoom();
                oldValues.put(relationship.getId(), committed.values(relationship.getId(), keys));
            }
        }
    }

    /** Without this, a plain DELETE of a node would fail over relationships that its user never made, and may not delete. */
    void detachDeletedNodes(OldStateReader committed) throws KernelException {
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
        if (!watch.config().holdsGraph()) {
            enqueue();
            return;
        }
        // Queries run on a held graph, and must never see half of a commit.
        synchronized (queue()) {
            enqueue();
        }
    }

    private void enqueue() {
        if (state().addedAndRemovedRelationships().getRemoved().size() != deletedOfAnyType) {
            throw new OutOfStep("another transaction listener deleted a relationship");
        }
        GraphTokens tokens = tokens();
        WeightReader weights = new WeightReader(tokens);
        int[] keys = keysOf(tokens);
        for (Deleted gone : deleted) {
            if (gone.wasOutput) {
                queue().output(gone.id, gone.source, gone.target);
            } else if (deletion != null) {
                double weight = deletion.lastWeight(
                        gone.id,
                        weightOf(gone.type, oldValues(gone.id), weights.skips(gone.source, gone.target), weights));
                if (weight != Changes.ABSENT) {
                    queue().relationship(gone.id, gone.source, gone.target, weight, Changes.ABSENT);
                }
            }
        }
        int outputType = outputType();
        for (RelationshipState relationship : state().modifiedRelationships()) {
            long id = relationship.getId();
            long source = relationship.getStartNodeId();
            long target = relationship.getEndNodeId();
            if (relationship.getType() == outputType) {
                queue().output(id, source, target);
            } else if (isCreated(id)
                    ? tokens.hasType(relationship.getType())
                    : isReweighed(relationship, tokens, keys)) {
                Value[] old = isCreated(id) ? null : oldValues(id);
                double oldWeight = old == null
                        ? Changes.ABSENT
                        : weightOf(relationship.getType(), old, weights.skips(source, target), weights);
                double newWeight = weightOf(
                        relationship.getType(),
                        newValues(relationship, keys, old),
                        weights.skips(source, target),
                        weights);
                // One that stays outside the filter is queued too: a read may have seen half of its change, which may
                // pass.
                if (old != null || newWeight != Changes.ABSENT) {
                    queue().relationship(id, source, target, oldWeight, newWeight);
                }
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
        if (Math.max(oldValues.size(), deleted.size()) > queue().limit()) {
            throw new OutOfStep("one transaction made more than " + queue().limit() + " updates");
        }
    }

    /** The filter's keys, and then the weight's. */
    private static int[] keysOf(GraphTokens tokens) {
        int[] keys = Arrays.copyOf(tokens.filterKeys(), tokens.filterKeys().length + 1);
        keys[keys.length - 1] = tokens.weightKey();
        return keys;
    }

    private boolean isReweighed(RelationshipState relationship, GraphTokens tokens, int[] keys) {
        return tokens.hasType(relationship.getType())
                && !isCreated(relationship.getId())
                && !isDeleted(relationship.getId())
                && Arrays.stream(keys).anyMatch(key -> isChanged(relationship, key));
    }

    private static boolean isChanged(RelationshipState relationship, int key) {
        return key != GraphTokens.NONE
                && (relationship.isPropertyAdded(key) || relationship.isPropertyChangedOrRemoved(key));
    }

    private Value[] oldValues(long id) {
        if (!oldValues.containsKey(id)) {
            throw new OutOfStep("another transaction listener changed a weight or a filtered property");
        }
        return oldValues.get(id);
    }

    private static Value[] newValues(RelationshipState relationship, int[] keys, Value @Nullable [] old) {
        Value[] values = new Value[keys.length];
        for (int index = 0; index < keys.length; index++) {
            Value value = isChanged(relationship, keys[index])
                    ? relationship.propertyValue(keys[index])
                    : old == null ? null : old[index];
            values[index] = value == null ? Values.NO_VALUE : value;
        }
        return values;
    }

    /** The weight as {@link Changes} gives it. */
    private static double weightOf(int type, Value[] values, boolean loop, WeightReader weights) {
        return !weights.filter().passes(index -> values[index])
                ? Changes.ABSENT
                : loop ? 0 : weights.weight(type, values[values.length - 1]);
    }

    private boolean isCreated(long id) {
        return state().relationshipIsAddedInThisBatch(id);
    }

    private boolean isDeleted(long id) {
        return state().addedAndRemovedRelationships().isRemoved(id);
    }

    private GraphTokens tokens() {
        return inputs.tokens(watch.input());
    }

    private int outputType() {
        return inputs.outputType(watch.output());
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
