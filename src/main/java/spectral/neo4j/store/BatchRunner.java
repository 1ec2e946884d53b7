package spectral.neo4j.store;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.ConstraintViolationException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.DeadlockDetectedException;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.InputException;
import spectral.graph.Progress;
import spectral.neo4j.config.WriteConfig;

/** Runs a numbered series of changes in small transactions, which give way to users' locks and are tried again. */
public final class BatchRunner {
    private static final long LONGEST_PAUSE_NANOS = Duration.ofMillis(100).toNanos();

    private final Supplier<Transaction> transactions;
    private final @Nullable String type;
    private final String property;
    private final BatchPace pace;

    /** The changes. One may be applied again if its batch was rolled back. */
    public interface Changes {
        void apply(WriteBatch batch, long index) throws KernelException;

        /** All changes below this index are now committed. */
        default void committed(long end) {}

        /**
         * This change alone has met a user's lock, at that node or at {@link WriteBatch#NODE_GONE} for none. Returns
         * whether it will be passed over from now on, and not waited for.
         */
        default boolean goesRound(long index, long node) {
            return false;
        }
    }

    public BatchRunner(Supplier<Transaction> transactions, WriteConfig output, BatchPace pace) {
        this(transactions, output.type(), output.property(), pace);
    }

    /** With no type, the output is the property alone. */
    BatchRunner(Supplier<Transaction> transactions, @Nullable String type, String property, BatchPace pace) {
        this.transactions = transactions;
        this.type = type;
        this.property = property;
        this.pace = pace;
    }

    /** Applies all the changes in a transaction that someone else will commit. */
    void runInside(KernelTransaction transaction, long count, Changes changes, Progress progress) {
        try (WriteBatch batch = new WriteBatch(transaction, type, property, null)) {
            for (long index = 0; index < count; index++) {
                progress.stopIfCancelled();
                progress.report("writing", (double) index / count);
                changes.apply(batch, index);
            }
        } catch (KernelException e) {
            throw failure(e, transaction);
        }
    }

    /** With no changes it still makes the type and the property known to the database. */
    public void run(long count, Changes changes, Progress progress) {
        runAtLeastOnce(0, count, changes, progress);
    }

    /** Runs what is left, if anything. */
    void resume(long done, long count, Changes changes, Progress progress) {
        if (done < count) {
            runAtLeastOnce(done, count, changes, progress);
        }
    }

    int batchSize() {
        return pace.size();
    }

    private void runAtLeastOnce(long first, long count, Changes changes, Progress progress) {
        long pauseNanos = 0;
        long done = first;
        do {
            progress.stopIfCancelled();
            progress.report("writing", (double) done / Math.max(1, count));
            long end = Math.min(count, done + pace.size());
            OptionalLong lockedNode = lockMet(changes, done, end);
            if (lockedNode.isEmpty()) {
                changes.committed(end);
                done = end;
                pace.committed();
                pauseNanos = 0;
            } else if (end - done == 1 && changes.goesRound(done, lockedNode.getAsLong())) {
                pauseNanos = 0;
            } else {
                pace.contended();
                pauseNanos = Math.min(LONGEST_PAUSE_NANOS, 2 * pauseNanos + 500_000);
                LockSupport.parkNanos(pauseNanos);
            }
        } while (done < count);
    }

    /** Returns false, with nothing changed, if the batch met another transaction's lock. Any thread may call it. */
    boolean tryBatch(Changes changes, long from, long to) {
        return lockMet(changes, from, to).isEmpty();
    }

    /** Empty once the batch is committed. */
    private OptionalLong lockMet(Changes changes, long from, long to) {
        try (Transaction transaction = transactions.get()) {
            KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
            try (WriteBatch batch = new WriteBatch(kernel, type, property, pace.patience())) {
                for (long index = from; index < to; index++) {
                    changes.apply(batch, index);
                }
            } catch (KernelException e) {
                throw failure(e, kernel);
            }
            transaction.commit();
            return OptionalLong.empty();
        } catch (ConstraintViolationException atCommit) {
            throw refusal(String.valueOf(atCommit.getMessage()));
        } catch (RuntimeException e) {
            if (isContention(e)) {
                return OptionalLong.of(e instanceof WriteBatch.Contended met ? met.node : WriteBatch.NODE_GONE);
            }
            throw e;
        }
    }

    private static boolean isContention(Throwable thrown) {
        return thrown instanceof WriteBatch.Contended
                || thrown instanceof DeadlockDetectedException
                || (thrown.getCause() != null && isContention(thrown.getCause()));
    }

    private RuntimeException failure(KernelException cause, KernelTransaction transaction) {
        String reason = cause.getUserMessage(transaction.tokenRead());
        return cause.status() == Status.Schema.ConstraintValidationFailed
                ? refusal(reason)
                : new IllegalStateException("Writing the result failed: " + reason, cause);
    }

    private InputException refusal(String reason) {
        String output = "the property `" + property + "`" + (type == null ? "" : " of the type `" + type + "`");
        return new InputException("A constraint refuses the result in " + output + ": " + reason
                + ". Drop the constraint, which SHOW CONSTRAINTS lists, or write to another type or property.");
    }
}
