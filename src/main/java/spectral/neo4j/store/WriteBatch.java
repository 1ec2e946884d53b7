package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Direction;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.lock.ResourceType;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Changes to one output, in one transaction: the relationships of one type, or else one property. It touches nothing
 * besides.
 *
 * <p>A batch in a transaction of its own never queues for a lock that it can foresee: it tries for a moment, and then gives up all
 * that it holds. Where its commit needs a further one, it is the {@link DeadlockVictim}.
 */
public final class WriteBatch implements AutoCloseable {
    public static final long NODE_GONE = -1;

    private static final long PAUSE_NANOS = 100_000;
    private static final int LONGEST_CHAIN_LOCKED = 128;

    private final KernelTransaction transaction;
    private final Cursors cursors;
    private final LongSet lockedNodes = new LongOpenHashSet();
    private final LongSet lockedChains = new LongOpenHashSet();
    private final LongSet lockedInsertions = new LongOpenHashSet();
    private final LongSet livingNodes = new LongOpenHashSet();
    private final int type;
    private final int property;
    private final LockManager.@Nullable Client yieldingLocks;
    private long patienceNanos;
    private long nodeInHand = NODE_GONE;

    /** Someone else holds a lock: roll back, and try again later. */
    static final class Contended extends RuntimeException {
        private static final long serialVersionUID = 1L;

        /** The node that was being locked, or {@link #NODE_GONE} for a relationship by itself. */
        final long node;

        Contended(long node) {
            super(null, null, false, false);
            this.node = node;
        }
    }

    /** With no patience given, it queues for locks like any transaction. */
    WriteBatch(KernelTransaction transaction, @Nullable String type, String property, @Nullable Duration patience)
            throws KernelException {
        this.transaction = transaction;
        this.type = type == null ? GraphTokens.NONE : transaction.tokenWrite().relationshipTypeGetOrCreateForName(type);
        this.property = transaction.tokenWrite().propertyKeyGetOrCreateForName(property);
        yieldingLocks = patience != null && transaction instanceof KernelTransactionImplementation own
                ? own.lockClient()
                : null;
        if (yieldingLocks != null) {
            DeadlockVictim.volunteer(yieldingLocks);
        }
        patienceNanos = patience == null ? 0 : patience.toNanos();
        cursors = new Cursors(transaction);
    }

    /** Returns the new relationship's id, or {@link #NODE_GONE}. */
    public long create(long source, long target, double weight) throws KernelException {
        if (source == NODE_GONE || target == NODE_GONE) {
            return NODE_GONE;
        }
        lockInsertion(source, Direction.OUTGOING);
        lockInsertion(target, Direction.INCOMING);
        if (!exists(source) || !exists(target)) {
            return NODE_GONE;
        }
        long id = transaction.dataWrite().relationshipCreate(source, type, target);
        livingNodes.add(source);
        livingNodes.add(target);
        transaction.dataWrite().relationshipSetProperty(id, property, Values.doubleValue(weight));
        return id;
    }

    /** Sets a further property of a relationship that this batch has created. */
    void addToCreated(long id, String name, Value value) throws KernelException {
        transaction
                .dataWrite()
                .relationshipSetProperty(id, transaction.tokenWrite().propertyKeyGetOrCreateForName(name), value);
    }

    /** Does nothing if the relationship is gone, even if its id has been reused for another type. */
    public void delete(long id) throws KernelException {
        if (id == NODE_GONE) {
            return;
        }
        tryLock(ResourceType.RELATIONSHIP_DELETE, id);
        if (lockOwn(id)) {
            RelationshipScanCursor relationship = cursors.relationship();
            lockChain(relationship.sourceNodeReference());
            lockChain(relationship.targetNodeReference());
            transaction.dataWrite().relationshipDelete(id);
        }
    }

    /** The same, and only if it runs between these nodes. */
    public void delete(long id, long source, long target) throws KernelException {
        tryLock(ResourceType.RELATIONSHIP_DELETE, id);
        if (lockOwn(id) && cursors.joins(source, target)) {
            delete(id);
        }
    }

    /** Does nothing if the relationship between these nodes is gone. */
    public void setWeight(long id, long source, long target, double weight) throws KernelException {
        if (lockOwn(id)) {
            setOnRelationship(id, source, target, weight);
        }
    }

    /** Null takes the property away. Returns whether the node is still there. */
    boolean setOnNode(long node, @Nullable Value value) throws KernelException {
        if (node == NODE_GONE) {
            return false;
        }
        tryLock(ResourceType.NODE, node);
        if (!cursors.read.nodeExists(node)) {
            return false;
        }
        if (value == null) {
            transaction.dataWrite().nodeRemoveProperty(node, property);
        } else {
            transaction.dataWrite().nodeSetProperty(node, property, value);
        }
        return true;
    }

    /** Returns whether the relationship between these nodes is still there. */
    boolean setOnRelationship(long id, long source, long target, double value) throws KernelException {
        if (!lock(id) || !cursors.joins(source, target)) {
            return false;
        }
        // The commit locks the ends of a changed relationship too.
        lockRecords(source);
        lockRecords(target);
        transaction.dataWrite().relationshipSetProperty(id, property, Values.doubleValue(value));
        return true;
    }

    @Override
    public void close() {
        cursors.close();
    }

    /** Once this transaction has linked a relationship to a node, no one else can delete it. */
    private boolean exists(long node) {
        return livingNodes.contains(node) || cursors.read.nodeExists(node);
    }

    private boolean lockOwn(long id) {
        return lock(id) && cursors.relationship().type() == type;
    }

    private boolean lock(long id) {
        nodeInHand = NODE_GONE;
        if (yieldingLocks == null) {
            transaction.locks().acquireExclusiveRelationshipLock(id);
        }
        tryLock(ResourceType.RELATIONSHIP, id);
        return cursors.seek(id);
    }

    /** At a dense node the commit looks for two free links, and would queue for the first two if it found none. */
    private void lockInsertion(long node, Direction direction) {
        lockNode(node);
        if (yieldingLocks != null && lockedInsertions.add(direction == Direction.OUTGOING ? node : ~node)) {
            for (long id : Rights.unrestricted(transaction, () -> cursors.headOfOwnChain(node, type, direction))) {
                tryLock(ResourceType.RELATIONSHIP, id);
            }
        }
    }

    /** Takes all that the commit would otherwise queue for, when it links a relationship into the node's chain. */
    private void lockNode(long node) {
        nodeInHand = node;
        if (yieldingLocks == null || !lockedNodes.add(node)) {
            return;
        }
        tryLock(ResourceType.NODE_RELATIONSHIP_GROUP_DELETE, node);
        lockRecords(node);
        for (long neighbourInChain : Rights.unrestricted(transaction, () -> cursors.sharedChainOf(node))) {
            tryLock(ResourceType.RELATIONSHIP, neighbourInChain);
        }
    }

    private void lockRecords(long node) {
        nodeInHand = node;
        tryLock(ResourceType.NODE, node);
        tryLock(ResourceType.RELATIONSHIP_GROUP, node);
    }

    /** Unlinking needs the neighbours in a dense node's chain too. At a hub, the commit is left to find them. */
    private void lockChain(long node) {
        lockNode(node);
        if (yieldingLocks != null && lockedChains.add(node)) {
            for (long id : cursors.relationshipsOf(node, type, LONGEST_CHAIN_LOCKED)) {
                tryLock(ResourceType.RELATIONSHIP, id);
            }
        }
    }

    private void tryLock(ResourceType resource, long id) {
        while (yieldingLocks != null && !yieldingLocks.tryExclusiveLock(resource, id)) {
            if (patienceNanos < 0) {
                throw new Contended(nodeInHand);
            }
            LockSupport.parkNanos(PAUSE_NANOS);
            patienceNanos -= 2 * PAUSE_NANOS;
        }
    }
}
