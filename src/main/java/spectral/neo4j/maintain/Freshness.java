package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.neo4j.runtime.NodeDeletions;

/** One call's wait for the commits that were acknowledged before it began. */
public final class Freshness {
    private static final long PATIENCE_OF_A_QUESTION = Duration.ofSeconds(2).toNanos();
    private static final long PATIENCE_WITH_LOCKS = Duration.ofSeconds(10).toNanos();

    private final long start = System.nanoTime();
    private final long wanted;
    private final NodeDeletions deletions;
    // The way of a commit, up to what the call reads.
    private final List<Publication> stages;

    Freshness(long wanted, NodeDeletions deletions, List<Publication> stages) {
        this.wanted = wanted;
        this.deletions = deletions;
        this.stages = stages;
    }

    /**
     * {@code cancellation} throws to end the wait.
     *
     * @param sources if given, it gives up after two seconds once all these nodes are known
     * @param holdsLocks the worker may be waiting for a commit that waits for the caller, which no one would notice
     */
    public void await(long @Nullable [] sources, BooleanSupplier holdsLocks, Runnable cancellation) {
        for (Publication stage : stages) {
            stage.await(wanted, () -> {
                cancellation.run();
                long waited = System.nanoTime() - start;
                if (waited > PATIENCE_WITH_LOCKS && holdsLocks.getAsBoolean()) {
                    throw new InputException(
                            "The maintained graph is behind, and this transaction has uncommitted changes or locks that it may be waiting for. Commit first, and make the call in a new transaction.");
                }
                return sources != null && waited > PATIENCE_OF_A_QUESTION && knowsAll(sources);
            });
        }
    }

    /** The age of the oldest of those commits that is still missing, or 0. */
    public long lagMillis() {
        InputState state = last().reflected();
        return state == null || state.cut().covers(wanted)
                ? 0
                : Math.max(1, state.cut().lagMillis());
    }

    private boolean knowsAll(long[] sources) {
        InputState state = last().reflected();
        return state != null
                && Arrays.stream(sources).allMatch(last()::knows)
                && Arrays.stream(sources).noneMatch(deletions.since(state.deletions()));
    }

    private Publication last() {
        return stages.get(stages.size() - 1);
    }
}
