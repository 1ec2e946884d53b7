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
    private final Graph graph;
    private final SpanningForest forest;
    private final SamplingScores scores;
    private Job poolScope;
    private @Nullable EdgePool pool;

    /** The pool lives in the arena of {@code owner}. */
    ScoreSampler(Job owner, Graph graph, SpanningForest forest, SamplingScores scores) {
        this.owner = owner;
        this.graph = graph;
        this.forest = forest;
        this.scores = scores;
        poolScope = owner.scope();
    }

    @Override
    public Graph draw(Job job, double rate, long seed) {
        EdgePool source = poolFor(rate, Hashing.derive(seed, "pool"));
        EdgeList certain = new EdgeList(job.arena());
        EdgeList sampled = new EdgeList(job.arena());
        select(job, source, KeepRule.at(rate), seed, certain, sampled);
        ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(certain, sampled), sampled);
        DegreeMatching.match(job, certain, sampled, graph.degrees());
        return GraphBuilder.like(job, graph, List.of(certain, sampled));
    }

    private EdgePool poolFor(double rate, long seed) {
        if (pool == null || pool.rate() < 1.5 * rate) {
            poolScope.close();
            poolScope = owner.scope();
            pool = new EdgePool(poolScope, graph, scores, POOL_SURPLUS * Math.max(1, rate), seed);
        }
        return pool;
    }

    private void select(Job job, EdgePool source, KeepRule rule, long seed, EdgeList certain, EdgeList sampled) {
        EdgeList edges = source.edges();
        try (Job scratch = job.scope()) {
            BalancedRounding rounding = new BalancedRounding(
                    scratch,
                    graph.nodeCount(),
                    edges,
                    edge -> source.chanceInPool(edge, rule.chance(source.score(edge))),
                    seed);
            for (long edge = 0; edge < edges.size(); edge++) {
                job.tick(edge);
                if (rounding.keeps(edge)) {
                    double chance = rule.chance(source.score(edge));
                    (chance < 1 ? sampled : certain)
                            .add(edges.source(edge), edges.target(edge), source.ownWeight(edge) / chance);
                }
            }
        }
    }
}
