package spectral.neo4j.maintain;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** What a worker shows to calls, and how far that has followed the store. Safe for any thread. */
abstract class Publication {
    private static final long POLL_MILLIS = 50;

    private final Runnable wakeWorker;
    private final Object news = new Object();
    private final AtomicInteger waitingCalls = new AtomicInteger();
    private volatile @Nullable InputState reflected;
    private volatile @Nullable String failure;

    Publication(Runnable wakeWorker) {
        this.wakeWorker = wakeWorker;
    }

    /** Whether this node has an edge, or members, in what it shows now. */
    abstract boolean knows(long nodeId);

    /** Takes away what it shows, and has calls fail for this reason until there is something again. */
    void withdraw(String reason) {
        failure = reason;
        reflect(null);
    }

    /** Null while it shows nothing. */
    @Nullable
    InputState reflected() {
        return reflected;
    }

    boolean hasWaitingCalls() {
        return waitingCalls.get() > 0;
    }

    /** Waits until it shows so many of the queue's changes, or until the caller gives up or throws. */
    void await(long wanted, BooleanSupplier givesUp) {
        if (shows(wanted)) {
            return;
        }
        waitingCalls.incrementAndGet();
        wakeWorker.run();
        try {
            while (!shows(wanted) && !givesUp.getAsBoolean()) {
                synchronized (news) {
                    if (!shows(wanted)) {
                        news.wait(POLL_MILLIS);
                    }
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The call was interrupted.", interrupted);
        } finally {
            waitingCalls.decrementAndGet();
        }
    }

    void reflect(@Nullable InputState state) {
        failure = state == null ? failure : null;
        reflected = state;
        synchronized (news) {
            news.notifyAll();
        }
    }

    /** For a worker that begins again, which calls then wait for. */
    void forgetFailure() {
        failure = null;
    }

    void requireNotFailed() {
        String reason = failure;
        if (reason != null) {
            throw new InputException(reason);
        }
    }

    private boolean shows(long wanted) {
        InputState state = reflected;
        if (state == null) {
            requireNotFailed();
        }
        return state != null && state.cut().covers(wanted);
    }
}
