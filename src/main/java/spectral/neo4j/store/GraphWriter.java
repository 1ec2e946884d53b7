package spectral.neo4j.store;

import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.lock.ResourceType;
import org.neo4j.values.storable.Values;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.Progress;
import spectral.memory.LongList;
import spectral.memory.LongMap;
import spectral.neo4j.config.WriteConfig;

/**
 * Makes a graph the only content of a relationship type, and leaves the old content or the new one whole.
 *
 * <p>It creates the new relationships first and deletes the old ones after. A failure or termination before the last
 * new one is committed takes the new ones out again; after that, it is too late to stop, and the old ones go.
 */
public final class GraphWriter {
    private final Job job;
    private final Content content;
    private final long[] nodeIds;
    private final @Nullable Extra extra;

    private final LongList oldIds;

    // The old ids that are still old: someone may delete one meanwhile, and the store may give its id to a new one.
    private final LongMap stillOld;
    private long created;
    private long deleted;

    /** A further property, with its value for each edge. */
    public record Extra(String property, LongToDoubleFunction values) {}

    /**
     * The relationships to create. {@code ends} gives the node numbers of each as a {@link Pairs#of}.
     *
     * @param whole whether it is a graph, which is wrong once a node is gone. Otherwise only that node's relationships are left out
     */
    public record Content(long count, LongUnaryOperator ends, LongToDoubleFunction weights, boolean whole) {
        public static Content of(Graph graph) {
            return new Content(
                    graph.edgeCount(),
                    edge -> Pairs.of(graph.source(edge), graph.targets().get(edge)),
                    edge -> graph.trueWeight(graph.weights().get(edge)),
                    true);
        }

        public int source(long edge) {
            return Pairs.first(ends.applyAsLong(edge));
        }

        public int target(long edge) {
            return Pairs.second(ends.applyAsLong(edge));
        }

        /** Each keeps its direction. */
        public static Content of(EdgeList list) {
            return new Content(
                    list.size(), edge -> Pairs.of(list.source(edge), list.target(edge)), list::weight, false);
        }
    }

    private GraphWriter(Job job, Content content, long[] nodeIds, @Nullable Extra extra) {
        this.extra = extra;
        this.job = job;
        this.content = content;
        this.nodeIds = nodeIds;

        oldIds = new LongList(job.arena());
        stillOld = new LongMap(job.arena());
    }

    /** Fails now as the first write would later, in a read-only database. */
    public static void requireWriteAccess(KernelTransaction transaction) {
        transaction.tokenWrite();
    }

    public static void requireWritable(KernelTransaction transaction, WriteConfig output) {
        requireWriteAccess(transaction);
        requireNoUncommittedResult(transaction, output);
        int type = transaction.tokenRead().relationshipType(output.type());
        long count = type == GraphTokens.NONE ? 0 : Rights.countOf(transaction, type);
        if (count > 0 && !output.replace()) {
            throw new InputException(("The relationship type `%s` already has %srelationships. Choose another"
                            + " `writeRelationshipType`, or give `replace: true` to delete them.")
                    .formatted(output.type(), Rights.seesAllOf(transaction, type) ? count + " " : ""));
        }
    }

    /**
     * A result that is written inside its caller's transaction outlives the call uncommitted, and unseen by others. So
     * that transaction keeps a lock that stands for the type.
     */
    private static void requireNoUncommittedResult(KernelTransaction transaction, WriteConfig output) {
        boolean keepsLock = hasUncommittedWork(transaction);
        long lock = Hashing.derive(0, "spectral output " + output.type());
        if (transaction instanceof KernelTransactionImplementation own) {
            if (!own.lockClient().tryExclusiveLock(ResourceType.INDEX_ENTRY, lock)) {
                throw new InputException("The relationship type `" + output.type() + "` was written by a transaction"
                        + " that is still open. Choose another `writeRelationshipType`, or wait until that has ended.");
            }
            if (!keepsLock) {
                own.lockClient().releaseExclusive(ResourceType.INDEX_ENTRY, lock);
            }
        }
    }

    /** Whether another transaction would miss this one's changes, or wait for its locks forever. */
    public static boolean hasUncommittedWork(KernelTransaction transaction) {
        return transaction.dataRead().transactionStateHasChanges()
                || (transaction instanceof KernelTransactionImplementation own && HeldLocks.anyExclusive(own));
    }

    /** Commits in batches from {@code transactions}, unless the caller has uncommitted work to write alongside. Returns how many it has created. */
    public static long write(
            Job job,
            KernelTransaction caller,
            Supplier<Transaction> transactions,
            WriteConfig output,
            Content content,
            long[] nodeIds,
            @Nullable Extra extra) {
        requireWritable(caller, output);
        try (Job scratch = job.scope()) {
            GraphWriter writer = new GraphWriter(scratch, content, nodeIds, extra);
            if (output.replace()) {
                writer.findOld(caller, output);
            }
            BatchRunner runner = new BatchRunner(transactions, output, BatchPace.bulk());
            if (hasUncommittedWork(caller)) {
                runner.runInside(caller, content.count + writer.oldIds.size(), writer::createOrDelete, job.progress());
            } else {
                writer.commitInBatches(runner);
            }
            return writer.created;
        }
    }

    private void findOld(KernelTransaction transaction, WriteConfig output) {
        int type = transaction.tokenRead().relationshipType(output.type());
        if (type != GraphTokens.NONE) {
            RelationshipScan.Visitor remember = (cursors, relationship) -> {
                oldIds.add(relationship.relationshipReference());
                stillOld.put(relationship.relationshipReference(), 0);
            };
            new RelationshipScan(job.part(0, 0), transaction, new int[] {type}).run(List.of(remember));
            if (!Rights.seesAllOf(transaction, type) && Rights.countOf(transaction, type) > oldIds.size()) {
                throw new InputException(
                        "The type `" + output.type()
                                + "` has relationships that your roles may not see, so `replace` cannot delete them, and nothing was written. Choose another `writeRelationshipType`, or ask for the privilege to see them.");
            }
        }
    }

    private void commitInBatches(BatchRunner runner) {
        double share = content.count / Math.max(1.0, content.count + oldIds.size());
        BulkCreation creation = new BulkCreation(job.part(0, share), content.count, content.ends, this::create);
        try {
            creation.run(runner, () -> {});
            creation.forEachCreated((edge, id) -> created += id == WriteBatch.NODE_GONE ? 0 : 1);
            deleteOld(runner, creation, job.part(share, 1).progress());
        } catch (RuntimeException | Error failure) {
            try {
                makeWhole(runner, creation);
            } catch (RuntimeException alsoFailed) {
                InputException both = new InputException("The write stopped (" + failure.getMessage()
                        + ") and could not be cleaned up (" + alsoFailed.getMessage()
                        + "). Repeat the call with `replace: true` to repair the type.");
                both.addSuppressed(alsoFailed);
                throw both;
            }
            throw failure;
        }
    }

    private void makeWhole(BatchRunner runner, BulkCreation creation) {
        if (creation.committedCount() < content.count) {
            runner.resume(
                    0,
                    creation.committedCount(),
                    (batch, index) -> batch.delete(creation.committedId(index)),
                    Progress.NONE);
        } else if (content.count + deleted > 0) {
            deleteOld(runner, creation, Progress.NONE);
        }
    }

    private void deleteOld(BatchRunner runner, BulkCreation creation, Progress progress) {
        creation.forEachCreated((edge, id) -> stillOld.remove(id));
        long first = deleted;
        BatchRunner.Changes changes = new BatchRunner.Changes() {
            @Override
            public void apply(WriteBatch batch, long index) throws KernelException {
                delete(batch, first + index);
            }

            @Override
            public void committed(long end) {
                deleted = first + end;
            }
        };
        // An empty result still makes its type and its property known.
        if (first < oldIds.size() || content.count == 0) {
            runner.run(oldIds.size() - first, changes, progress);
        }
    }

    private void createOrDelete(WriteBatch batch, long index) throws KernelException {
        if (index < content.count) {
            long id = create(batch, index);
            stillOld.remove(id);
            created += id == WriteBatch.NODE_GONE ? 0 : 1;
        } else {
            delete(batch, index - content.count);
        }
    }

    private void delete(WriteBatch batch, long index) throws KernelException {
        if (stillOld.get(oldIds.get(index)) != LongMap.ABSENT) {
            batch.delete(oldIds.get(index));
        }
    }

    private long create(WriteBatch batch, long index) throws KernelException {
        long ends = content.ends.applyAsLong(index);
        long source = nodeIds[Pairs.first(ends)];
        long target = nodeIds[Pairs.second(ends)];
        long id = batch.create(source, target, content.weights.applyAsDouble(index));
        if (id == WriteBatch.NODE_GONE && content.whole) {
            throw new InputException(
                    "A node was deleted during the call, so the result is out of date and was not written. Call again.");
        }
        if (extra != null && id != WriteBatch.NODE_GONE) {
            batch.addToCreated(id, extra.property, Values.doubleValue(extra.values.applyAsDouble(index)));
        }
        return id;
    }
}
