package spectral.sparsify;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/** What samples are drawn from. A rate that comes near the pool's own takes a larger pool, in place of the old one. */
final class GrowingPool<T> {
    private final Job owner;
    private final double leastSurplus;
    private final Source<T> source;
    private Job scope;
    private @Nullable Filled<T> current;

    /** A pool, and the rate at which it was drawn from the graph. */
    record Filled<T>(T pool, double rate) {}

    /** Fills a pool that can serve this rate, in the scope's arena. */
    interface Source<T> {
        Filled<T> fill(Job scope, double rate, long seed);
    }

    /** The pools live in the arena of {@code owner}. */
    GrowingPool(Job owner, double leastSurplus, Source<T> source) {
        this.owner = owner;
        this.leastSurplus = leastSurplus;
        this.source = source;
        scope = owner.scope();
    }

    T forRate(double rate, long seed) {
        return current != null && leastSurplus * rate <= current.rate
                ? current.pool
                : refill(own -> source.fill(own, rate, seed));
    }

    T refill(Function<Job, Filled<T>> filling) {
        scope.close();
        scope = owner.scope();
        current = filling.apply(scope);
        return current.pool;
    }
}
