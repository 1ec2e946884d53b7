package spectral.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one job, the calling thread among them. {@link #forEach} returns or throws only when no task is
 * running any more, which is what makes it safe to free memory afterwards.
 */
public final class Workers implements AutoCloseable {
    private static final int CORES = Runtime.getRuntime().availableProcessors();
    private static final int MOST_THREADS = Math.max(16, 2 * CORES);
    // A pass over a graph can be shorter than it takes to wake a thread, so one waits this long before it parks.
    private static final long SPIN_NANOS = 200_000;
    private static final AtomicInteger THREAD_NUMBER = new AtomicInteger();
    // Of all jobs. It tells whether there are cores to spare.
    private static final AtomicInteger OPEN_ROUNDS = new AtomicInteger();

    private final int threads;
    private final List<Thread> assistants = new ArrayList<>();
    private final AtomicBoolean busy = new AtomicBoolean();
    private volatile @Nullable Round current;
    private volatile boolean closed;

    public Workers(long concurrency) {
        threads = threadsFor(concurrency);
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
        run(count, threads, task);
    }

    /** The same for short tasks that never wait, on this job's share of the cores. */
    void forEachOnCores(int count, IntConsumer task) {
        run(count, Math.min(threads, CORES / (1 + OPEN_ROUNDS.get())), task);
    }

    @Override
    public synchronized void close() {
        closed = true;
        assistants.forEach(LockSupport::unpark);
    }

    private void run(int count, int mostThreads, IntConsumer task) {
        int helping = Math.min(mostThreads, count) - 1;
        if (helping < 1 || !busy.compareAndSet(false, true)) {
            for (int index = 0; index < count; index++) {
                task.accept(index);
            }
            return;
        }
        Round round = new Round(count, helping, task);
        OPEN_ROUNDS.incrementAndGet();
        try {
            current = round;
            wake(helping);
            round.drain();
        } finally {
            round.awaitEnd();
            current = null;
            OPEN_ROUNDS.decrementAndGet();
            busy.set(false);
        }
        if (round.failure.get() instanceof RuntimeException exception) {
            throw exception;
        }
        if (round.failure.get() instanceof Error error) {
            throw error;
        }
    }

    private synchronized void wake(int count) {
        while (!closed && assistants.size() < count) {
            int place = assistants.size();
            Thread thread = new Thread(() -> assist(place), "spectral-worker-" + THREAD_NUMBER.incrementAndGet());
            thread.setDaemon(true);
            thread.start();
            assistants.add(thread);
        }
        assistants.stream().limit(count).forEach(LockSupport::unpark);
    }

    private void assist(int place) {
        for (long idleSince = System.nanoTime(); !closed; ) {
            if (help(place)) {
                idleSince = System.nanoTime();
            } else if (place + 1 < CORES && OPEN_ROUNDS.get() <= 1 && System.nanoTime() - idleSince < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.park();
                // A task's interrupt would otherwise keep it from ever parking again.
                Thread.interrupted();
            }
        }
    }

    private boolean help(int place) {
        Round round = current;
        return round != null && place < round.helping && round.next.get() < round.count && round.drain();
    }

    /** The tasks of one call. */
    private static final class Round {
        private final int count;
        private final int helping;
        private final IntConsumer task;
        private final Thread caller = Thread.currentThread();
        private final AtomicLong next = new AtomicLong();
        private final AtomicInteger finished = new AtomicInteger();
        private final AtomicReference<Throwable> failure = new AtomicReference<>();
        private volatile boolean callerParks;

        Round(int count, int helping, IntConsumer task) {
            this.count = count;
            this.helping = helping;
            this.task = task;
        }

        /** Returns whether it took a task. After a failure it passes over those that are left. */
        boolean drain() {
            boolean took = false;
            for (long index; (index = next.getAndIncrement()) < count; took = true) {
                try {
                    if (failure.get() == null) {
                        task.accept((int) index);
                    }
                } catch (RuntimeException | Error thrown) {
                    failure.compareAndSet(null, thrown);
                } finally {
                    finished.incrementAndGet();
                }
            }
            if (took && callerParks) {
                LockSupport.unpark(caller);
            }
            return took;
        }

        /** It does not wait for a thread that has not woken, which will find no task left. */
        void awaitEnd() {
            long taken = Math.min(count, next.getAndSet(count));
            for (long start = System.nanoTime(); finished.get() < taken && System.nanoTime() - start < SPIN_NANOS; ) {
                Thread.onSpinWait();
            }
            boolean interrupted = false;
            for (callerParks = true; finished.get() < taken; interrupted |= Thread.interrupted()) {
                LockSupport.park();
            }
            if (interrupted) {
                caller.interrupt();
            }
        }
    }
}
