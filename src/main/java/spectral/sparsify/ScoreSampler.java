package spectral.sparsify;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.Mixing;
import spectral.resistance.SamplingScores;

/** Samples a graph by its edges' scores, evenly over the nodes, from a pool that is filled once. */
final class ScoreSampler {
    // Room for the rate to double in the search, and for rounding to choose three edges' worth at each node.
    public static final double POOL_SURPLUS = 3;

    private static final double LEAST_SURPLUS = 1.5;

    private final PriorSample prior;
    private final @Nullable Mixing mixing;
    private final GrowingPool<EdgePool> pools;

    /** The pool lives in the arena of {@code owner}. */
    public ScoreSampler(Job owner, PriorSample prior, SamplingScores scores) {
        this.prior = prior;
        mixing = scores.mixing();
        pools = new GrowingPool<>(owner, LEAST_SURPLUS, (scope, rate, seed) -> {
            double poolRate = POOL_SURPLUS * Math.max(1, rate);
            return new GrowingPool.Filled<>(new EdgePool(scope, prior, scores, poolRate, seed), poolRate);
        });
    }

    /** Adds a sample to two lists: the edges that were sure to be kept, and the others. */
    public void drawInto(Job job, double rate, long seed, EdgeList certain, EdgeList sampled) {
        pools.forRate(rate, Hashing.derive(seed, "pool"))
                .draw(job, KeepRule.at(rate), seed, (first, second, ownWeight, probability) -> {
                    (probability < 1 ? sampled : certain).add(first, second, ownWeight / probability);
                });
    }

    /** The same samples, reconnected along the forest and with their degrees matched. */
    public Sampler repairedWith(SpanningForest forest) {
        return repairedWith(forest, null);
    }

    /** The same, with a probability of 1 for the edges of {@code required}. */
    public Sampler repairedWith(SpanningForest forest, @Nullable Graph required) {
        return new Sampler() {
            @Override
            public Graph draw(Job job, double rate, long seed) {
                EdgeList certain = new EdgeList(job.arena());
                EdgeList sampled = new EdgeList(job.arena());
                drawInto(job, rate, seed, certain, sampled);
                if (required != null) {
                    removeEdgesOf(job, required, certain);
                    removeEdgesOf(job, required, sampled);
                    required.forEachEdge(job, certain::add);
                }
                ForestRepair.reconnect(job, prior.graph().nodeCount(), forest, List.of(certain, sampled), sampled);
                DegreeMatching.match(job, certain, sampled, prior.degrees());
                return GraphBuilder.like(job, prior.graph(), List.of(certain, sampled));
            }

            @Override
            public boolean mayBeThinned() {
                return false;
            }

            @Override
            public @Nullable Mixing mixing() {
                return mixing;
            }
        };
    }

    private static void removeEdgesOf(Job job, Graph graph, EdgeList edges) {
        long kept = 0;
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            if (graph.edgeBetween(edges.source(edge), edges.target(edge)) < 0) {
                edges.set(kept++, edges.source(edge), edges.target(edge), edges.weight(edge));
            }
        }
        edges.truncate(kept);
    }
}
