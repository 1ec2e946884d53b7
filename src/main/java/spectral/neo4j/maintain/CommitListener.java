package spectral.neo4j.maintain;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransientFailureException;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.KernelTransactionHandle;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.api.KernelTransactions;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import spectral.graph.Progress;
import spectral.neo4j.gds.Gds;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.neo4j.runtime.NodeDeletions;

/**
 * Feeds one database's commits to the queues that watch them. It fails no commit that would otherwise succeed, and never
 * waits for a worker: whatever goes wrong spoils the queues, which makes their workers rebuild.
 *
 * <p>Any listener makes Neo4j 5.26 load what a transaction deletes. So it is registered only while something is watched, or while
 * Graph Data Science is installed, whose graphs need to know of deleted nodes.
 */
final class CommitListener implements TransactionEventListener<CommitListener.@Nullable Commit> {
    private static final long POLL_NANOS = 100_000;

    private final DatabaseManagementService databases;
    private final GraphDatabaseAPI database;
    private final Inputs inputs;
    private final NodeDeletions deletions;
    private final HeapAllowance heap;
    private final Set<Commit> underWay = ConcurrentHashMap.newKeySet();
    private final Set<CommitReader> deleting = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Interests> interests;
    // The transactions that were committing when it was registered, and so may never call it.
    private volatile List<KernelTransactionHandle> unheard = List.of();
    private boolean running;
    private boolean registered;

    /** A transaction between the two callbacks. */
    static final class Commit {
        private final KernelTransaction transaction;
        private final long sequenceNumber;
        private @Nullable CommitReader reader;
        private @Nullable Throwable failure;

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

    CommitListener(
            DatabaseManagementService databases,
            GraphDatabaseAPI database,
            Inputs inputs,
            NodeDeletions deletions,
            HeapAllowance heap) {
        this.databases = databases;
        this.database = database;
        this.inputs = inputs;
        this.deletions = deletions;
        this.heap = heap;
        interests = new AtomicReference<>(Interests.of(List.of(), inputs));
    }

    synchronized void setRunning(boolean started) {
        running = started;
        watch(watches());
    }

    synchronized void add(CommitWatch watch) {
        watch(Stream.concat(watches().stream(), Stream.of(watch)).toList());
    }

    synchronized void remove(CommitWatch watch) {
        watch(watches().stream().filter(other -> !other.equals(watch)).toList());
    }

    List<CommitWatch> watches() {
        return Objects.requireNonNull(interests.get()).watches();
    }

    /** Returns once every commit that a reader could have seen by now is in the queues, or is one that they will never get. */
    void awaitCommitsUnderWay(Progress progress) {
        for (KernelTransactionHandle transaction : unheard) {
            waitWhile(transaction::isClosing, progress);
        }
        for (Commit commit : List.copyOf(underWay)) {
            waitWhile(() -> underWay.contains(commit) && !commit.hasEnded(), progress);
            if (underWay.contains(commit)) {
                spoilAll("a transaction ended without telling its listeners");
                underWay.remove(commit);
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
            if (Gds.isInstalled()) {
                ((TxStateHolder) commit.transaction)
                        .txState()
                        .addedAndRemovedNodes()
                        .getAdded()
                        .each(deletions::noteCreated);
            }
            Interests wanted = interests.updateAndGet(known -> known.refreshed(inputs));
            if (!wanted.watches().isEmpty()) {
                commit.reader = new CommitReader(commit.transaction, wanted, heap, deleting);
                commit.reader.takeOldState();
            }
        } catch (TransientFailureException deadlock) {
            // The node could not be detached, so the commit fails anyway. This way its client knows to try again.
            afterRollback(event, commit, unused);
            throw deadlock;
        } catch (KernelException | RuntimeException | Error failure) {
            if (commit != null) {
                commit.failure = failure;
            }
        }
        return commit;
    }

    @Override
    public void afterCommit(TransactionData event, @Nullable Commit commit, GraphDatabaseService unused) {
        try {
            if (commit == null || commit.failure != null) {
                spoilAll("a commit could not be read beforehand: " + (commit == null ? null : commit.failure));
            } else if (commit.reader != null) {
                commit.reader.publish(inputs);
            }
            if (commit != null) {
                // After the queues, so that whoever has counted a deletion finds its changes there.
                ((TxStateHolder) commit.transaction)
                        .txState()
                        .addedAndRemovedNodes()
                        .getRemoved()
                        .each(deletions::add);
            }
        } catch (RuntimeException | Error failure) {
            spoilAll("a commit could not be read: " + failure);
        }
        afterRollback(event, commit, unused);
    }

    @Override
    public void afterRollback(TransactionData event, @Nullable Commit commit, GraphDatabaseService unused) {
        if (commit != null) {
            if (commit.reader != null) {
                commit.reader.finish();
            }
            underWay.remove(commit);
        }
    }

    /** From Neo4j 2026 on this overrides a default method, and spares each commit the loading of old values for the event. */
    public Set<Object> transactionDataSelection() {
        return Set.of();
    }

    private void watch(List<CommitWatch> watches) {
        interests.set(Interests.of(watches, inputs));
        boolean needed = running && (!watches.isEmpty() || Gds.isInstalled());
        if (needed && !registered) {
            databases.registerTransactionEventListener(database.databaseName(), this);
            unheard = !database.isAvailable(0)
                    ? List.of()
                    : database
                            .getDependencyResolver()
                            .resolveDependency(KernelTransactions.class)
                            .executingTransactions()
                            .stream()
                            .filter(KernelTransactionHandle::isClosing)
                            .toList();
        } else if (registered && !needed) {
            databases.unregisterTransactionEventListener(database.databaseName(), this);
        }
        registered = needed;
    }

    private static void waitWhile(BooleanSupplier condition, Progress progress) {
        for (long pause = POLL_NANOS; condition.getAsBoolean(); pause = Math.min(100 * POLL_NANOS, 2 * pause)) {
            progress.stopIfCancelled();
            LockSupport.parkNanos(pause);
        }
    }

    private void spoilAll(String reason) {
        watches().forEach(watch -> watch.queue().spoil(reason));
    }
}
