package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.graph.Progress;
import spectral.live.Allowance;

/** Lets one other thread have short steps done by the worker, which alone may touch a {@link Pipeline}. */
final class Errands {
    private static final long POLL = Duration.ofMillis(20).toNanos();

    private final Thread worker;
    private final AtomicReference<@Nullable Errand> waiting = new AtomicReference<>();
    private long processorNanos;

    private record Errand(Runnable step, Thread sender) {}

    Errands(Thread worker) {
        this.worker = worker;
    }

    /** A cancelled sender does not wait for the step, which may therefore use no off-heap memory that the sender frees. */
    void send(Progress progress, Runnable step) {
        if (worker.equals(Thread.currentThread())) {
            step.run();
            return;
        }
        waiting.set(new Errand(step, Thread.currentThread()));
        LockSupport.unpark(worker);
        while (waiting.get() != null) {
            progress.stopIfCancelled();
            LockSupport.parkNanos(POLL);
        }
    }

    void serve() {
        Errand errand = waiting.get();
        if (errand != null) {
            long start = Allowance.processorNanos();
            errand.step.run();
            processorNanos += Allowance.processorNanos() - start;
            waiting.set(null);
            LockSupport.unpark(errand.sender);
        }
    }

    /** Once the sender has ended. Returns the processor time that its errands took. */
    long reset() {
        long taken = processorNanos;
        waiting.set(null);
        processorNanos = 0;
        return taken;
    }
}
