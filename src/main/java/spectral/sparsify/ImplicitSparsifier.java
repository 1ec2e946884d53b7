package spectral.sparsify;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.operator.Sampleable;
import spectral.resistance.SamplingScores;
import spectral.sparsify.sampling.KeepRule;
import spectral.sparsify.sampling.PriorSample;
import spectral.sparsify.sampling.ScoreSampler;

/**
 * The default method for a graph that is never listed: a generous pool is drawn from it, and thinned and certified as
 * a stored graph's is. A graph that is no larger than that pool is listed after all. The result lives in the job's arena.
 */
@Internal
public final class ImplicitSparsifier {
    // A third more than the pool that is taken from it, as the memberships' scores are rougher.
    static final double POOL_SURPLUS = 4;

    private ImplicitSparsifier() {}

    static Sparsifier sparsify(Job job, Sampleable graph, @Nullable Graph required, SparsifyOptions options) {
        Graph listed =
                graph.list(job.part(0, 0.05), (long) (POOL_SURPLUS * expectedEdges(options.goal(), graph.nodeCount())));
        if (listed != null) {
            return ResistanceSparsifier.sparsify(job.part(0.05, 1), listed, required, options);
        }
        try (Job samplerScope = job.scope()) {
            Sampleable.Pools pools =
                    graph.pools(samplerScope.part(0.05, 0.15), Hashing.derive(options.seed(), "pools"));
            Sampler sampler = new FromPools(samplerScope.quiet(), graph, pools, required, options.goal());
            return new RateSearch(
                            job.part(0.15, 1),
                            graph,
                            owner -> Objects.requireNonNull(graph.list(owner, Long.MAX_VALUE)),
                            sampler,
                            options)
                    .run();
        }
    }

    /** For a graph that is drawn from so many rows of a sparse matrix, on at most so many nodes. */
    public static MemoryEstimate estimate(long nodes, long entries, Goal goal, int threads) {
        long pool = (long) Math.min(nodes * (nodes - 1.0) / 2, 1.5 * POOL_SURPLUS * expectedEdges(goal, nodes));
        MemoryEstimate ofEntries = MemoryEstimate.of(nodes, entries, new Goal.Epsilon(0.5), threads);
        MemoryEstimate ofPool = MemoryEstimate.of(nodes, pool, goal, threads);
        long held = (3L * Graph.BYTES_PER_EDGE + Double.BYTES) * entries + Double.BYTES * pool;
        return new MemoryEstimate(
                ofEntries.offHeapLow(),
                held + Math.max(ofEntries.offHeapHigh(), ofPool.offHeapHigh()),
                ofEntries.heap());
    }

    private static double expectedEdges(Goal goal, long nodes) {
        return goal instanceof Goal.MaxEdges size
                ? Math.max(size.edges(), 2.0 * nodes)
                : nodes * KeepRule.rateFor(((Goal.Epsilon) goal).epsilon());
    }

    /** A rate that comes near the pool's own takes a larger pool. */
    private static final class FromPools implements Sampler {
        private static final double LEAST_SURPLUS = 2;

        private final Job owner;
        private final Sampleable graph;
        private final Sampleable.Pools pools;
        private final @Nullable Graph required;
        private final Goal goal;
        private Job scope;
        private @Nullable Sampler sampler;
        private double poolRate;

        FromPools(Job owner, Sampleable graph, Sampleable.Pools pools, @Nullable Graph required, Goal goal) {
            this.required = required;
            this.owner = owner;
            this.graph = graph;
            this.pools = pools;
            this.goal = goal;
            scope = owner.scope();
        }

        @Override
        public Graph draw(Job job, double rate, long seed) {
            if (sampler == null || LEAST_SURPLUS * rate > poolRate) {
                scope.close();
                scope = owner.scope();
                poolRate = POOL_SURPLUS * Math.max(2, rate);
                Sampleable.Pool pool = pools.draw(scope, poolRate, seed);
                SpanningForest forest = SpanningForest.of(scope, pool.own());
                Sparsification.requireRoomForForest(goal, forest);
                SamplingScores scores = SamplingScores.of(scope, pool.graph(), forest, seed);
                sampler = new ScoreSampler(scope, new PriorSample(pool.graph(), pool.own(), graph.degrees()), scores)
                        .repairedWith(forest, required);
            }
            return sampler.draw(job, rate, seed);
        }
    }
}
