package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.graph.Progress;
import spectral.live.ProcessorAllowance;

/** Lets the measuring thread have short steps done by the worker, which alone may touch a {@link StoreInput}. */
final class WorkerTasks {
    private static final long POLL = Duration.ofMillis(20).toNanos();

    private final Runnable wakeWorker;
    private volatile @Nullable Task waiting;
    private volatile @Nullable RuntimeException failure;
    private long processorNanos;

    private record Task(Runnable step, Thread sender) {}

    WorkerTasks(Runnable wakeWorker) {
        this.wakeWorker = wakeWorker;
    }

    /**
     * Throws if this or an earlier step has failed. A cancelled sender does not wait for the step, which may therefore use no off-heap
     * memory that the sender frees.
     */
    void send(Progress progress, Runnable step) {
        waiting = new Task(step, Thread.currentThread());
        wakeWorker.run();
        while (waiting != null) {
            progress.stopIfCancelled();
            LockSupport.parkNanos(POLL);
        }
        if (failure != null) {
            throw failure;
        }
    }

    /** {@code beforehand} is the worker's own business, so its failure is the worker's too. */
    void serve(Runnable beforehand) {
        Task task = waiting;
        if (task != null) {
            beforehand.run();
            long start = ProcessorAllowance.processorNanos();
            runForSender(task.step);
            processorNanos += ProcessorAllowance.processorNanos() - start;
            waiting = null;
            LockSupport.unpark(task.sender);
        }
    }

    /** Runs a step whose failure ends the measurement, and leaves the sparsifier as it is. */
    void runForSender(Runnable step) {
        try {
            if (failure == null) {
                step.run();
            }
        } catch (RuntimeException thrown) {
            failure = thrown;
        }
    }

    long processorNanos() {
        return processorNanos;
    }
}
