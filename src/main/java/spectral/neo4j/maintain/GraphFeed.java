package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.graph.Pairs;
import spectral.live.Snapshot;
import spectral.memory.Lender;
import spectral.memory.SharedValue;
import spectral.neo4j.runtime.NodeDeletions;

/**
 * Where a held graph's worker publishes its snapshots, for calls and for the sparsifier that may subscribe. It outlives
 * rebuilds, and so do the nodes' numbers, which keeps a new sample like the old. Safe for any thread.
 */
public final class GraphFeed {
    private static final long PATIENCE = Duration.ofSeconds(2).toNanos();
    private static final long POLL_MILLIS = 50;

    private final String name;
    private final CommitWatch watch;
    private final NodeNumbers nodes = new NodeNumbers();
    private final Lender<State> lender = new Lender<>();
    private final AtomicInteger waitingCalls = new AtomicInteger();
    private volatile @Nullable State latest;
    private volatile @Nullable CommitWatch subscriber;
    private volatile @Nullable String failure;

    /**
     * The graph after whole commits.
     *
     * @param drained how many of the queue's changes it reflects
     * @param deletions how many of the {@link NodeDeletions} it reflects
     * @param updates how many changes to relationships have been committed
     * @param resumed whether its worker began with a checkpoint
     */
    public record State(
            Snapshot graph, StatusFigures.OfInput input, long drained, long deletions, long updates, boolean resumed) {}

    /** What a call reads, which it closes. The lag is the age of the oldest commit that is missing, or 0. */
    public record Reading(SharedValue<State> state, long lagMillis) {}

    public GraphFeed(String name, CommitWatch watch) {
        this.name = name;
        this.watch = watch;
    }

    public NodeNumbers nodes() {
        return nodes;
    }

    public long heldBytes() {
        return lender.heldBytes();
    }

    public void subscribe(CommitWatch sparsifier) {
        subscriber = sparsifier;
    }

    /** Whether a sparsifier has to wait, for a graph or for a failure. */
    public boolean isFirstBuildUnderWay() {
        return latest == null && failure == null;
    }

    /**
     * With every commit that was acknowledged by now, unless that takes over two seconds. {@code cancellation} throws
     * to end the wait.
     */
    public Reading borrowCurrent(Runnable cancellation) {
        long wanted = watch.queue().arrived();
        if (isBehind(wanted)) {
            await(wanted, cancellation);
        }
        SharedValue<State> state = borrow();
        return new Reading(
                state,
                state.value().drained >= wanted ? 0 : Math.max(1, watch.queue().lagMillis()));
    }

    /** Takes the graph away. With no reason, because it is dropped. */
    public void withdraw(@Nullable String reason) {
        failure = reason;
        replace(null, null);
    }

    SharedValue<State> borrow() {
        SharedValue<State> state = lender.borrow();
        String reason = failure;
        if (state == null) {
            throw new InputException(
                    reason != null
                            ? reason
                            : "The maintained graph '" + name
                                    + "' is not built at the moment. See spectral.maintain.list(), or wait with spectral.maintain.await().");
        }
        return state;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing two graphs would say no more.
    boolean isLatest(State state) {
        return latest == state;
    }

    public boolean hasWaitingCalls() {
        return waitingCalls.get() > 0;
    }

    /** {@code changedEdges} are those since the last state, or null if the subscriber has to start again. */
    void publish(SharedValue<State> state, @Nullable LongArrayList changedEdges) {
        replace(state, changedEdges);
        failure = null;
    }

    private void replace(@Nullable SharedValue<State> state, @Nullable LongArrayList changedEdges) {
        CommitWatch sparsifier = subscriber;
        // The subscriber must find in its queue just the changes that lead to the state that it borrows.
        synchronized (sparsifier == null ? lender : sparsifier.queue()) {
            lender.replace(state);
            latest = state == null ? null : state.value();
            if (sparsifier != null && changedEdges == null) {
                sparsifier.queue().spoil("its graph was read again");
            } else if (sparsifier != null && changedEdges != null) {
                changedEdges.forEach(
                        edge -> sparsifier.queue().relationship(edge, Pairs.first(edge), Pairs.second(edge), 0, 0));
            }
        }
        wakeSubscriber();
        synchronized (this) {
            notifyAll();
        }
    }

    void wakeSubscriber() {
        CommitWatch sparsifier = subscriber;
        if (sparsifier != null) {
            sparsifier.wake();
        }
    }

    private boolean isBehind(long wanted) {
        State state = latest;
        return state != null && state.drained < wanted;
    }

    private void await(long wanted, Runnable cancellation) {
        waitingCalls.incrementAndGet();
        watch.wake();
        try {
            for (long start = System.nanoTime();
                    isBehind(wanted) && System.nanoTime() - start < PATIENCE;
                    cancellation.run()) {
                synchronized (this) {
                    if (isBehind(wanted)) {
                        wait(POLL_MILLIS);
                    }
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } finally {
            waitingCalls.decrementAndGet();
        }
    }
}
