package spectral.live;

import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.graph.Workers;

/**
 * A follower's new estimates or sample, made on a thread of its own and in a scope of its own. Work that can wait keeps to a
 * {@link ProcessorAllowance}. It serves the follower's thread.
 */
final class Redraw<T> implements AutoCloseable {
    private static final long COST_OF_A_FAILURE = Duration.ofSeconds(4).toNanos();

    private final String threadName;
    private final Job job;
    private final Runnable wake;
    private final ProcessorAllowance allowance = new ProcessorAllowance(System::nanoTime);
    private final Workers oneThread = new Workers(1);
    private @Nullable Running<T> running;
    private boolean shortOfMemory;
    private long count;

    enum State {
        IDLE,
        RUNNING,
        DONE
    }

    private record Running<T>(Job scope, Background<T> task, long changes) {}

    Redraw(String threadName, Job job, Runnable wake) {
        this.threadName = threadName;
        this.job = job;
        this.wake = wake;
    }

    State state() {
        return running == null ? State.IDLE : running.task.isDone() ? State.DONE : State.RUNNING;
    }

    /** How many have been taken. */
    long count() {
        return count;
    }

    /** Whether the last one found no room. Nobody then waits for the next. */
    boolean isShortOfMemory() {
        return shortOfMemory;
    }

    boolean hasCredit() {
        return allowance.hasCredit();
    }

    /** An {@code urgent} one has all the job's threads. */
    void begin(boolean urgent, long changes, Function<Job, T> work) {
        Job scope = new Job(job.arena().child(), urgent ? job.workers() : oneThread, job.progress());
        running = new Running<>(scope, new Background<>(threadName, scope, work, wake), changes);
    }

    /** How many changes the follower had when this one began. */
    long changes() {
        return Objects.requireNonNull(running).changes;
    }

    /** Once it is done. Throws what the work threw. */
    T result() {
        return Objects.requireNonNull(running).task.result();
    }

    /** Ends one that is done, and hands its scope to the caller. */
    Job take() {
        Running<T> done = Objects.requireNonNull(running);
        running = null;
        done.task.close();
        allowance.spend(count++ == 0 ? 0 : done.task.processorNanos());
        shortOfMemory = false;
        return done.scope;
    }

    void giveUpForMemory() {
        abandon();
        allowance.spend(COST_OF_A_FAILURE);
        shortOfMemory = true;
    }

    void tryAgain() {
        shortOfMemory = false;
    }

    void abandon() {
        if (running != null) {
            running.task.close();
            running.scope.close();
            running = null;
        }
    }

    @Override
    public void close() {
        abandon();
        oneThread.close();
    }
}
