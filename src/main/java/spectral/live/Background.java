package spectral.live;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import spectral.graph.Job;
import spectral.graph.Progress;

/** One task on a thread of its own. Closing cancels it and waits, after which its memory may be freed. */
public final class Background<T> implements AutoCloseable {
    private final CompletableFuture<T> result = new CompletableFuture<>();
    private final Thread thread;
    private volatile boolean cancelled;
    private volatile long processorNanos;

    /** The task gets the job, with its own cancellation added. */
    public Background(String name, Job job, Function<Job, T> task, Runnable whenDone) {
        Progress progress = Progress.stoppedBy(() -> {
            if (cancelled) {
                throw new CancellationException();
            }
            job.progress().stopIfCancelled();
        });
        thread = new Thread(
                () -> {
                    long start = ProcessorAllowance.processorNanos();
                    try {
                        T value = task.apply(new Job(job.arena(), job.workers(), progress));
                        processorNanos = ProcessorAllowance.processorNanos() - start;
                        result.complete(value);
                    } catch (RuntimeException | Error failure) {
                        processorNanos = ProcessorAllowance.processorNanos() - start;
                        result.completeExceptionally(failure);
                    }
                    whenDone.run();
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    public boolean isDone() {
        return result.isDone();
    }

    /** Once it is done. Throws what the task threw. */
    public T result() {
        try {
            return result.join();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
    }

    /** Once it is done or closed. */
    public long processorNanos() {
        return processorNanos;
    }

    @Override
    public void close() {
        cancelled = true;
        LockSupport.unpark(thread);
        while (thread.isAlive()) {
            LockSupport.parkNanos(100_000);
        }
    }
}
