package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.eclipse.collections.api.iterator.LongIterator;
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
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.OldStateReader;

/**
 * Makes the {@link CommitRecord} of one transaction, on its user's thread.
 *
 * <p>It reads the transaction's own state after the commit, and not Neo4j's event, which leaves out what other listeners wrote. Only the
 * old state has to be taken beforehand. A graph that cannot be told all its changes, for lack of room or because a later listener made
 * one whose old state was not taken, has its queue spoilt.
 */
final class CommitReader {
    // Of the two tables that lead from an id to its place, while they grow.
    private static final int BYTES_PER_PLACE = 48;
    private static final int NOT_TAKEN = -1;
    private static final String NO_ROOM = "there was no memory to record a commit";

    private final KernelTransaction transaction;
    private final Set<CommitReader> deleting;
    private final CommitRecord record;
    private final Int2IntOpenHashMap changesByType = new Int2IntOpenHashMap(2);
    private final Int2IntOpenHashMap changesByLabel = new Int2IntOpenHashMap(0);
    private final Long2IntOpenHashMap deleted = new Long2IntOpenHashMap(0);
    private final Long2IntOpenHashMap reweighed = new Long2IntOpenHashMap(0);
    private Interests interests;
    private List<Interests.Interest> hearing;
    private int lastWantedType = GraphTokens.NONE;
    private int deletedOfAnyType;
    private volatile boolean overflowed;

    /** {@code deleting} has all readers whose transactions are deleting relationships. */
    CommitReader(KernelTransaction transaction, Interests interests, HeapAllowance heap, Set<CommitReader> deleting) {
        this.transaction = transaction;
        this.interests = interests;
        this.deleting = deleting;
        hearing = hearing(interests);
        record = new CommitRecord(heap, interests.keys().length);
        deleted.defaultReturnValue(NOT_TAKEN);
        reweighed.defaultReturnValue(NOT_TAKEN);
    }

    void takeOldState() throws KernelException {
        try (OldStateReader store = new OldStateReader(transaction)) {
            if (state().addedAndRemovedNodes().getRemoved().notEmpty()) {
                detachDeletedNodes(store);
            }
            deletedOfAnyType =
                    state().addedAndRemovedRelationships().getRemoved().size();
            state().addedAndRemovedRelationships().getRemoved().each(id -> {
                StorageRelationshipScanCursor old = store.relationship(id);
                if (isWanted(old.type())) {
                    add(
                            CommitRecord.Kind.DELETED,
                            old.type(),
                            id,
                            old.sourceNodeReference(),
                            old.targetNodeReference(),
                            deleted);
                }
            });
            if (!deleted.isEmpty()) {
                // Before their properties are read: see reweighedMeanwhile.
                deleting.add(this);
                deleted.forEach((id, place) -> takeOldValues(store, id, place));
            }
            // The transaction holds these relationships' locks, so their properties cannot change under it.
            for (RelationshipState changed : state().modifiedRelationships()) {
                if (isReweighed(changed)) {
                    int place = add(
                            CommitRecord.Kind.CHANGED,
                            changed.getType(),
                            changed.getId(),
                            changed.getStartNodeId(),
                            changed.getEndNodeId(),
                            reweighed);
                    takeOldValues(store, changed.getId(), place);
                }
            }
        }
    }

    /** After the commit. */
    void publish(Inputs inputs) {
        deleting.remove(this);
        Interests now = interests.refreshed(inputs);
        if (!now.version().equals(interests.version())) {
            interests = now;
            hearing = hearing(now);
        }
        if (state().addedAndRemovedRelationships().getRemoved().size() != deletedOfAnyType) {
            hearing.forEach(
                    interest -> interest.watch().queue().spoil("another transaction listener deleted a relationship"));
            return;
        }
        state().modifiedRelationships().forEach(this::takeNewState);
        if (interests.labels().length > 0) {
            state().addedAndRemovedNodes().getRemoved().each(node -> addLabelChange(CommitRecord.ALL_LABELS, node));
        }
        for (int label : interests.labels()) {
            state().nodesWithLabelChanged(label).getAdded().each(node -> addLabelChange(label, node));
            state().nodesWithLabelChanged(label).getRemoved().each(node -> addLabelChange(label, node));
        }
        hearing.forEach(this::offerTo);
    }

    /** After the commit or the rollback. */
    void finish() {
        deleting.remove(this);
        synchronized (this) {
            overflowed = true;
            record.release();
        }
    }

    /** Without this, a plain DELETE of a node would fail over relationships that its user never made, and may not delete. */
    private void detachDeletedNodes(OldStateReader store) throws KernelException {
        int[] outputs = hearing.stream()
                .filter(interest -> interest.watch().writers() != null)
                .flatMapToInt(interest -> Arrays.stream(interest.named().types()))
                .toArray();
        for (LongIterator nodes = state().addedAndRemovedNodes().getRemoved().longIterator();
                outputs.length > 0 && nodes.hasNext(); ) {
            for (long id : store.relationshipsOf(nodes.next(), outputs)) {
                if (!isDeleted(id)) {
                    try (KernelTransaction.Revertable ignored =
                            transaction.overrideWith(SecurityContext.AUTH_DISABLED)) {
                        transaction.dataWrite().relationshipDelete(id);
                    }
                }
            }
        }
    }

    private void takeOldValues(OldStateReader store, long id, int place) {
        for (int slot = 0; slot < interests.keys().length && !overflowed; slot++) {
            int own = slot;
            Value value = store.value(id, interests.keys()[slot]);
            recording(() -> {
                if (record.old(place, own) == null) {
                    record.setOld(place, own, value);
                }
            });
        }
    }

    private void takeNewState(RelationshipState changed) {
        long id = changed.getId();
        int place;
        if (isCreated(id) && isWanted(changed.getType())) {
            place = add(
                    CommitRecord.Kind.CREATED,
                    changed.getType(),
                    id,
                    changed.getStartNodeId(),
                    changed.getEndNodeId(),
                    null);
        } else if (isReweighed(changed)) {
            place = reweighed.get(id);
        } else {
            return;
        }
        if (place == NOT_TAKEN) {
            // The graphs of its type miss it, and so may those of a commit that is deleting it.
            hearing.stream()
                    .filter(interest -> interest.wants(changed.getType()))
                    .forEach(interest -> interest.watch()
                            .queue()
                            .spoil(
                                    overflowed
                                            ? NO_ROOM
                                            : "another transaction listener changed a weight or a filtered property"));
            return;
        }
        for (int slot = 0; slot < interests.keys().length; slot++) {
            int own = slot;
            int key = interests.keys()[slot];
            if (isChanged(changed, key)) {
                Value value = Objects.requireNonNullElse(changed.propertyValue(key), Values.NO_VALUE);
                recording(() -> record.setNew(place, own, value));
                deleting.forEach(other -> other.reweighedMeanwhile(id, key, value));
            }
        }
    }

    /**
     * Neo4j locks a deleted relationship against changes of its properties only after the listeners have run, so the values that were read
     * may not be its last. The other commit calls this while it still has the lock.
     */
    private void reweighedMeanwhile(long id, int key, Value value) {
        int place = deleted.get(id);
        int slot = IntArrayList.wrap(interests.keys()).indexOf(key);
        if (place != NOT_TAKEN && slot >= 0) {
            recording(() -> record.setOld(place, slot, value));
        }
    }

    private void addLabelChange(int label, long node) {
        changesByLabel.addTo(label, 1);
        recording(() -> record.add(CommitRecord.Kind.LABELLED, label, node, 0, 0));
    }

    /** Returns its place, or {@link #NOT_TAKEN}. */
    private int add(
            CommitRecord.Kind kind, int type, long id, long source, long target, @Nullable Long2IntOpenHashMap places) {
        changesByType.addTo(type, 1);
        int[] place = {NOT_TAKEN};
        recording(() -> {
            record.charge(places == null ? 0 : BYTES_PER_PLACE);
            place[0] = record.add(kind, type, id, source, target);
            if (places != null) {
                places.put(id, place[0]);
            }
        });
        return place[0];
    }

    private void offerTo(Interests.Interest interest) {
        long count = sum(changesByType, interest::wants) + sum(changesByLabel, interest::wantsLabel);
        if (count > 0) {
            recording(() -> interest.watch().queue().add(record.shareWith(interest, count)));
            if (overflowed) {
                interest.watch().queue().spoil(NO_ROOM);
            }
        }
    }

    /** Once there is no room, changes are only counted, which tells the graphs that miss them. */
    private synchronized void recording(Runnable step) {
        try {
            if (!overflowed) {
                step.run();
            }
        } catch (CommitRecord.NoRoom full) {
            overflowed = true;
        }
    }

    private boolean isWanted(int type) {
        if (type != lastWantedType && hearing.stream().anyMatch(interest -> interest.wants(type))) {
            lastWantedType = type;
        }
        return type == lastWantedType;
    }

    private boolean isReweighed(RelationshipState changed) {
        return !isCreated(changed.getId())
                && !isDeleted(changed.getId())
                && isWanted(changed.getType())
                && Arrays.stream(interests.keys()).anyMatch(key -> isChanged(changed, key));
    }

    private static boolean isChanged(RelationshipState changed, int key) {
        return key != GraphTokens.NONE && (changed.isPropertyAdded(key) || changed.isPropertyChangedOrRemoved(key));
    }

    private static long sum(Int2IntOpenHashMap counts, IntPredicate wanted) {
        long sum = 0;
        for (Int2IntMap.Entry count : counts.int2IntEntrySet()) {
            sum += wanted.test(count.getIntKey()) ? count.getIntValue() : 0;
        }
        return sum;
    }

    private static List<Interests.Interest> hearing(Interests interests) {
        return interests.each().stream()
                .filter(interest -> interest.watch().hears(Thread.currentThread()))
                .toList();
    }

    private boolean isCreated(long id) {
        return state().relationshipIsAddedInThisBatch(id);
    }

    private boolean isDeleted(long id) {
        return state().addedAndRemovedRelationships().isRemoved(id);
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
