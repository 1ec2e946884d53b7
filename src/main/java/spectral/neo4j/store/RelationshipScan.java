package spectral.neo4j.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.internal.kernel.api.IndexQueryConstraints;
import org.neo4j.internal.kernel.api.InternalIndexState;
import org.neo4j.internal.kernel.api.PartitionedScan;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.internal.kernel.api.RelationshipTypeIndexCursor;
import org.neo4j.internal.kernel.api.TokenPredicate;
import org.neo4j.internal.kernel.api.TokenReadSession;
import org.neo4j.internal.schema.IndexDescriptor;
import org.neo4j.internal.schema.IndexOrder;
import org.neo4j.internal.schema.SchemaDescriptors;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.storageengine.api.StorageReader;
import spectral.graph.Job;

/**
 * Visits every relationship of some types, on several threads where it can. It goes through the type index when the
 * types are a small part of the store or the store is full of holes, and through the whole store otherwise. It is no
 * snapshot: what commits meanwhile may or may not be seen.
 */
public final class RelationshipScan {
    private static final int STORE_PER_INDEXED = 3;
    // A scan of the store sizes its parts by the count but cuts them by id, so after mass deletes the last gets the
    // rest.
    private static final double MOST_IDS_PER_RECORD = 1.25;
    private static final long RECORDS_PER_PARTITION = 1 << 15;
    private static final int RECORDS_PER_REPORT = 1 << 12;

    private final Job job;
    private final KernelTransaction transaction;
    private final int[] types;
    private final BitSet wantedTypes = new BitSet();
    private final @Nullable TokenReadSession typeIndex;
    private final long records;
    private final long idsSurelyStored;
    private final AtomicLong recordsSeen = new AtomicLong();

    /** One thread's work on each relationship. */
    public interface Visitor {
        void visit(Cursors cursors, RelationshipScanCursor relationship);
    }

    public RelationshipScan(Job job, KernelTransaction transaction, int[] types) {
        this(job, transaction, types, hasRecordFormat(transaction));
    }

    /** @param idsArePlaces whether an id is a place in a file of records. In the block format ids are sparse, and tell nothing */
    RelationshipScan(Job job, KernelTransaction transaction, int[] types, boolean idsArePlaces) {
        this.job = job;
        this.transaction = transaction;
        this.types = types;
        Arrays.stream(types).forEach(wantedTypes::set);
        long all = countOf(GraphTokens.NONE);
        long wanted = Arrays.stream(types).mapToLong(this::countOf).sum();
        TokenReadSession index =
                wanted * STORE_PER_INDEXED < all || wanted > RECORDS_PER_PARTITION ? findTypeIndex() : null;
        typeIndex = index != null
                        && (wanted * STORE_PER_INDEXED < all
                                || (idsArePlaces && highestId(index) > MOST_IDS_PER_RECORD * all))
                ? index
                : null;
        records = wanted == 0 ? 0 : typeIndex == null ? all : wanted;
        idsSurelyStored =
                !idsArePlaces ? Long.MAX_VALUE : transaction.dataRead().transactionStateHasChanges() ? 0 : all;
    }

    /** How many visitors are worth having. Only the transaction's own thread can see its uncommitted changes. */
    public int usefulThreads() {
        return transaction.dataRead().transactionStateHasChanges()
                ? 1
                : Math.min(job.workers().threads(), partitions());
    }

    /** About how many it will look at. */
    public long records() {
        return records;
    }

    static boolean hasRecordFormat(KernelTransaction transaction) {
        try (StorageReader reader = ((KernelTransactionImplementation) transaction).newStorageReader()) {
            return reader.getClass().getPackageName().endsWith(".recordstorage");
        }
    }

    /** Each visitor is used by one thread at a time. */
    public void run(List<? extends Visitor> visitors) {
        if (records == 0) {
            return;
        }
        try (Statement ignored = transaction.acquireStatement()) {
            if (visitors.size() == 1) {
                runInTransaction(visitors.get(0));
            } else {
                runInParallel(visitors);
            }
        } catch (KernelException e) {
            throw new IllegalStateException("Reading the relationships failed: " + e.getMessage(), e);
        }
    }

    private void runInTransaction(Visitor visitor) throws KernelException {
        try (Cursors cursors = new Cursors(transaction)) {
            if (typeIndex == null) {
                cursors.read.allRelationshipsScan(cursors.scan);
                drainStore(cursors, visitor);
                return;
            }
            for (int type : types) {
                cursors.read.relationshipTypeScan(
                        typeIndex,
                        cursors.index,
                        IndexQueryConstraints.unconstrained(),
                        new TokenPredicate(type),
                        transaction.cursorContext());
                drainIndex(cursors, visitor);
            }
        }
    }

    private void runInParallel(List<? extends Visitor> visitors) throws KernelException {
        List<PartitionedScan<RelationshipScanCursor>> ofStore = new ArrayList<>();
        List<PartitionedScan<RelationshipTypeIndexCursor>> ofIndex = new ArrayList<>();
        if (typeIndex == null) {
            ofStore.add(transaction.dataRead().allRelationshipsScan(partitions(), transaction.cursorContext()));
        }
        for (int i = 0; typeIndex != null && i < types.length; i++) {
            ofIndex.add(transaction
                    .dataRead()
                    .relationshipTypeScan(
                            typeIndex, partitions(), transaction.cursorContext(), new TokenPredicate(types[i])));
        }
        ExecutionContexts.forEach(job, transaction, visitors.size(), (context, thread) -> {
            try (Cursors cursors = new Cursors(context)) {
                for (PartitionedScan<RelationshipScanCursor> scan : ofStore) {
                    while (scan.reservePartition(cursors.scan, context)) {
                        drainStore(cursors, visitors.get(thread));
                    }
                }
                for (PartitionedScan<RelationshipTypeIndexCursor> scan : ofIndex) {
                    while (scan.reservePartition(cursors.index, context)) {
                        drainIndex(cursors, visitors.get(thread));
                    }
                }
            }
        });
    }

    /**
     * When Neo4j's scan runs past the end of the store's file, and a commit then adds a page, it gives that page's records
     * under the ids of later ones. So an id that may lie past the end is looked up again.
     */
    private void drainStore(Cursors cursors, Visitor visitor) {
        RelationshipScanCursor relationship = cursors.scan;
        for (long seen = 1; relationship.next(); seen++) {
            if (relationship.relationshipReference() >= idsSurelyStored) {
                visitById(cursors, relationship.relationshipReference(), visitor);
            } else if (wantedTypes.get(relationship.type())) {
                visitor.visit(cursors, relationship);
            }
            reportNowAndThen(seen);
        }
    }

    private void drainIndex(Cursors cursors, Visitor visitor) {
        for (long seen = 1; cursors.index.next(); seen++) {
            visitById(cursors, cursors.index.relationshipReference(), visitor);
            reportNowAndThen(seen);
        }
    }

    private void visitById(Cursors cursors, long id, Visitor visitor) {
        if (cursors.seek(id) && wantedTypes.get(cursors.relationship().type())) {
            visitor.visit(cursors, cursors.relationship());
        }
    }

    private void reportNowAndThen(long seen) {
        if (seen % RECORDS_PER_REPORT == 0) {
            job.progress().stopIfCancelled();
            job.progress().report("reading", recordsSeen.addAndGet(RECORDS_PER_REPORT) / (double) records);
        }
    }

    private int partitions() {
        return (int) Math.min(1 << 16, 1 + records / RECORDS_PER_PARTITION);
    }

    private long countOf(int type) {
        return Rights.countOf(transaction, type);
    }

    private long highestId(TokenReadSession index) {
        long highest = 0;
        try (Statement ignored = transaction.acquireStatement();
                Cursors cursors = new Cursors(transaction)) {
            for (int type : types) {
                cursors.read.relationshipTypeScan(
                        index,
                        cursors.index,
                        IndexQueryConstraints.ordered(IndexOrder.DESCENDING),
                        new TokenPredicate(type),
                        transaction.cursorContext());
                highest = cursors.index.next() ? Math.max(highest, cursors.index.relationshipReference()) : highest;
            }
        } catch (KernelException dropped) {
            return 0;
        }
        return highest;
    }

    private @Nullable TokenReadSession findTypeIndex() {
        Iterator<IndexDescriptor> indexes =
                transaction.schemaRead().index(SchemaDescriptors.ANY_TOKEN_RELATIONSHIP_SCHEMA_DESCRIPTOR);
        try {
            IndexDescriptor index = indexes.hasNext() ? indexes.next() : null;
            return index != null && transaction.schemaRead().indexGetState(index) == InternalIndexState.ONLINE
                    ? transaction.dataRead().tokenReadSession(index)
                    : null;
        } catch (KernelException dropped) {
            return null;
        }
    }
}
