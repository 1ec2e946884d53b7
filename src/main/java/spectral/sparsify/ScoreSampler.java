package spectral.sparsify;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/** Samples a graph by its edges' scores, evenly over the nodes, and matches the degrees. */
final class ScoreSampler implements Sampler {
    static final double POOL_SURPLUS = 3;

    private final Job owner;
    private final PriorSample prior;
    private final SpanningForest forest;
    private final SamplingScores scores;
    private Job poolScope;
    private @Nullable EdgePool pool;

    /** The pool lives in the arena of {@code owner}. */
    ScoreSampler(Job owner, PriorSample prior, SpanningForest forest, SamplingScores scores) {
        this.owner = owner;
        this.prior = prior;
        this.forest = forest;
        this.scores = scores;
        poolScope = owner.scope();
    }

    @Override
    public Graph draw(Job job, double rate, long seed) {

        EdgeList certain = new EdgeList(job.arena());
        EdgeList sampled = new EdgeList(job.arena());
        drawInto(job, rate, seed, certain, sampled);
        ForestRepair.reconnect(job, prior.graph().nodeCount(), forest, List.of(certain, sampled), sampled);
        DegreeMatching.match(job, certain, sampled, prior.degrees());
        return GraphBuilder.like(job, prior.graph(), List.of(certain, sampled));
    }

    @Override
    public boolean mayBeThinned() {
        return false;
    }

    /** The sample alone, before any repair. */
    void drawInto(Job job, double rate, long seed, EdgeList certain, EdgeList sampled) {
        poolFor(rate, Hashing.derive(seed, "pool"))
                .draw(job, KeepRule.at(rate), seed, (first, second, ownWeight, chance) -> {
                    (chance < 1 ? sampled : certain).add(first, second, ownWeight / chance);
                });
    }

    private EdgePool poolFor(double rate, long seed) {
        if (pool == null || pool.rate() < 1.5 * rate) {
            poolScope.close();
            poolScope = owner.scope();
            pool = new EdgePool(poolScope, prior, scores, POOL_SURPLUS * Math.max(1, rate), seed);
        }
        return pool;
    }
}
