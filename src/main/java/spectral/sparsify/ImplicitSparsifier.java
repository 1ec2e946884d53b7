package spectral.sparsify;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.operator.Sampleable;
import spectral.resistance.SamplingScores;

/**
 * The default method for a graph that is never listed: a generous pool is drawn from it, and thinned and certified as
 * a stored graph's is. A graph that is no larger than that pool is listed after all. The result lives in the job's arena.
 */
public final class ImplicitSparsifier {
    // A third more than the pool that is taken from it, as the memberships' scores are rougher.
    static final double POOL_SURPLUS = 4;
    private static final double LEAST_SURPLUS = 2;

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
            GrowingPool<Sampler> samplers =
                    new GrowingPool<>(samplerScope.quiet(), LEAST_SURPLUS, (scope, rate, seed) -> {
                        double poolRate = POOL_SURPLUS * Math.max(2, rate);
                        Sampleable.Pool pool = pools.draw(scope, poolRate, seed);
                        SpanningForest forest = SpanningForest.of(scope, pool.own());
                        Sparsification.requireRoomForForest(options.goal(), forest);
                        SamplingScores scores = SamplingScores.of(scope, pool.graph(), forest, seed);
                        PriorSample prior = new PriorSample(pool.graph(), pool.own(), graph.degrees());
                        return new GrowingPool.Filled<>(
                                new ScoreSampler(scope, prior, scores).repairedWith(forest, required), poolRate);
                    });
            Sampler sampler = (own, rate, seed) -> samplers.forRate(rate, seed).draw(own, rate, seed);
            return new RateSearch(
                            job.part(0.15, 1),
                            new MeasuredGraph(samplerScope, graph),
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
}
