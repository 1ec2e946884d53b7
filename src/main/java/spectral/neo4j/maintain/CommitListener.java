package spectral.neo4j.maintain;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransientFailureException;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Progress;
import spectral.neo4j.gds.Gds;
import spectral.neo4j.runtime.NodeDeletions;

/**
 * Feeds one database's commits to its sparsifiers' queues. It fails no commit that would otherwise succeed, and never
 * waits for a worker: whatever goes wrong spoils the queue, which makes the worker rebuild.
 */
public final class CommitListener implements TransactionEventListener<CommitListener.@Nullable Commit> {
    private static final long POLL_NANOS = 100_000;

    private final Inputs inputs;
    private final NodeDeletions deletions;
    private final List<CommitWatch> watches = new CopyOnWriteArrayList<>();
    private final Set<Commit> underWay = ConcurrentHashMap.newKeySet();

    /** A transaction between the two callbacks. */
    static final class Commit {
        private final KernelTransaction transaction;
        private final long sequenceNumber;
        private final List<CommitReader> readers = new ArrayList<>();

        private Commit(KernelTransaction transaction) {
            this.transaction = transaction;
            sequenceNumber = transaction.getTransactionSequenceNumber();
        }

        private boolean hasEnded() {
            return transaction.getTransactionSequenceNumber() != sequenceNumber
                    || !(transaction.isOpen()
                            || transaction.isClosing()
                            || transaction.isCommitting()
                            || transaction.isRollingback());
        }
    }

    public CommitListener(Inputs inputs, NodeDeletions deletions) {
        this.deletions = deletions;
        this.inputs = inputs;
    }

    public NodeDeletions deletions() {
        return deletions;
    }

    public void add(CommitWatch watch) {
        watches.add(watch);
    }

    public void remove(CommitWatch watch) {
        watches.remove(watch);
    }

    /** Returns once every commit that a reader could have seen by now is in the queues. */
    public void awaitCommitsUnderWay(Progress progress) {
        for (Commit commit : List.copyOf(underWay)) {
            for (long pause = POLL_NANOS; underWay.contains(commit); pause = Math.min(100 * POLL_NANOS, 2 * pause)) {
                if (commit.hasEnded() && underWay.remove(commit)) {
                    spoilAll("a transaction ended without telling its listeners");
                }
                progress.stopIfCancelled();
                LockSupport.parkNanos(pause);
            }
        }
    }

    @Override
    public @Nullable Commit beforeCommit(TransactionData event, Transaction transaction, GraphDatabaseService unused) {
        Commit commit = null;
        try {
            commit = new Commit(((InternalTransaction) transaction).kernelTransaction());
            // Before the watches are read: a watch that is added later then waits for this commit.
            underWay.add(commit);
            for (CommitWatch watch : watches) {
                if (watch.hears(Thread.currentThread())) {
                    commit.readers.add(new CommitReader(watch, commit.transaction, inputs));
                }
            }
            readBeforehand(commit);
        } catch (TransientFailureException deadlock) {
            // The node could not be detached, so the commit fails anyway. This way its client knows to try again.
            afterRollback(event, commit, unused);
            throw deadlock;
        } catch (KernelException | RuntimeException | Error failure) {
            spoilAll("a commit could not be read: " + failure);
        }
        return commit;
    }

    @Override
    public void afterCommit(TransactionData event, @Nullable Commit commit, GraphDatabaseService unused) {
        if (commit == null) {
            spoilAll("a commit was not announced");
            return;
        }
        commit.readers.forEach(reader -> guarded(reader, reader::publish));
        try {
            // After the queues, so that whoever has counted a deletion finds its changes there.
            if (!watches.isEmpty() || Gds.isInstalled()) {
                ((TxStateHolder) commit.transaction)
                        .txState()
                        .addedAndRemovedNodes()
                        .getRemoved()
                        .each(deletions::add);
            }
        } catch (RuntimeException | Error failure) {
            spoilAll("a commit could not be read: " + failure);
        }
        finish(commit);
    }

    @Override
    public void afterRollback(TransactionData event, @Nullable Commit commit, GraphDatabaseService unused) {
        if (commit != null) {
            finish(commit);
        }
    }

    /** From Neo4j 2026 on this overrides a default method, and spares each commit the loading of old values for the event. */
    public Set<Object> transactionDataSelection() {
        return Set.of();
    }

    private static void readBeforehand(Commit commit) throws KernelException {
        if (commit.readers.isEmpty()) {
            return;
        }
        try (OldStateReader committed = new OldStateReader(commit.transaction)) {
            for (CommitReader reader : commit.readers) {
                reader.detachDeletedNodes(committed);
            }
            commit.readers.forEach(reader -> guarded(reader, () -> reader.takeOldState(committed)));
        }
    }

    private void finish(Commit commit) {
        commit.readers.forEach(CommitReader::finish);
        underWay.remove(commit);
    }

    private static void guarded(CommitReader reader, Runnable step) {
        try {
            step.run();
        } catch (OutOfStep missed) {
            reader.queue().spoil(String.valueOf(missed.getMessage()));
        } catch (RuntimeException | Error failure) {
            reader.queue().spoil("a commit could not be read: " + failure);
        }
    }

    private void spoilAll(String reason) {
        watches.forEach(watch -> watch.queue().spoil(reason));
    }
}
