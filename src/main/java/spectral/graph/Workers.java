package spectral.graph;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import spectral.api.ForUsers;

/**
 * The threads of one job, the calling thread among them. {@link #forEach} returns or throws only when no task is
 * running any more, which is what makes it safe to free memory afterwards.
 */
@ForUsers
public final class Workers implements AutoCloseable {
    private static final int MOST_THREADS =
            Math.max(16, 2 * Runtime.getRuntime().availableProcessors());
    private static final AtomicInteger THREAD_NUMBER = new AtomicInteger();

    private final int threads;
    private final ExecutorService pool;
    private final AtomicBoolean busy = new AtomicBoolean();

    public Workers(long concurrency) {
        threads = threadsFor(concurrency);
        pool = Executors.newFixedThreadPool(Math.max(1, threads - 1), task -> {
            Thread thread = new Thread(task, "spectral-worker-" + THREAD_NUMBER.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        });
    }

    /** How many threads a request gets: far more than the cores would only cost memory. */
    public static int threadsFor(long concurrency) {
        return (int) Math.min(concurrency, MOST_THREADS);
    }

    public int threads() {
        return threads;
    }

    /** Runs tasks 0 to {@code count - 1} and throws the first failure. A call from inside a task runs in line. */
    public void forEach(int count, IntConsumer task) {
        int assistants = Math.min(threads, count) - 1;
        if (assistants < 1 || !busy.compareAndSet(false, true)) {
            for (int index = 0; index < count; index++) {
                task.accept(index);
            }
            return;
        }
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        Semaphore finished = new Semaphore(0);
        int started = 0;
        try {
            for (; started < assistants; started++) {
                pool.execute(() -> {
                    drain(count, task, next, failure);
                    finished.release();
                });
            }
            drain(count, task, next, failure);
        } finally {
            finished.acquireUninterruptibly(started);
            busy.set(false);
        }
        if (failure.get() instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure.get() instanceof Error error) {
            throw error;
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }

    private static void drain(int count, IntConsumer task, AtomicInteger next, AtomicReference<Throwable> failure) {
        try {
            for (int index; failure.get() == null && (index = next.getAndIncrement()) < count; ) {
                task.accept(index);
            }
        } catch (RuntimeException | Error thrown) {
            failure.compareAndSet(null, thrown);
        }
    }
}
