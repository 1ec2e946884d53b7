package spectral.live;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Holds one kind of background work to a tenth of a core over time. What idle time has saved up may be spent at once. */
public final class ProcessorAllowance {
    private static final int TIME_PER_WORK = 10;
    // Enough for a few measurements in a row of a graph of a few thousand nodes.
    private static final long MOST_SAVED = Duration.ofSeconds(3).toNanos();

    private final LongSupplier nanoClock;
    // When the savings will be whole again.
    private long fullAt;

    public ProcessorAllowance(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
        fullAt = nanoClock.getAsLong();
    }

    /** The calling thread's processor time. Waiting for the disk or a lock takes nothing from the users. */
    public static long processorNanos() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return threads.isCurrentThreadCpuTimeSupported() && threads.isThreadCpuTimeEnabled()
                ? threads.getCurrentThreadCpuTime()
                : System.nanoTime();
    }

    public void spend(long processorNanos) {
        fullAt = nanoClock.getAsLong() + untilFull() + TIME_PER_WORK * processorNanos;
    }

    public boolean hasCredit() {
        return untilFull() <= TIME_PER_WORK * MOST_SAVED;
    }

    public boolean isFull() {
        return untilFull() == 0;
    }

    private long untilFull() {
        return Math.max(0, fullAt - nanoClock.getAsLong());
    }
}
