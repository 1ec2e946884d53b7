package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/**
 * The default method: a reweighted subgraph with the graph's components, sampled by effective resistance.
 *
 * <p>It is Spielman and Srivastava's sampling with Koutis, Levin and Peng's loose solves, at far lower rates than
 * their proofs need. So nothing is proved of the sample beforehand: its ε is measured afterwards, and it is drawn again
 * until that meets the goal. About 2/ε² edges per node are kept. Time is near-linear, mostly the certificate's hundred
 * or so passes over the edges; for memory see {@link MemoryEstimate}. The result lives in the job's arena.
 */
public final class ResistanceSparsifier {
    private ResistanceSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        job.progress().report("spanning forest", 0);
        SpanningForest forest = SpanningForest.of(job, graph);
        if (comesBackWhole(graph, forest, options.goal())) {
            return RateSearch.whole(graph, options);
        }
        SamplingScores scores = SamplingScores.of(job.part(0.05, 0.25), graph, forest, options.seed());
        try (Job poolScope = job.scope()) {
            Sampler sampler = new ScoreSampler(poolScope, graph, forest, scores);
            RateSearch search = new RateSearch(job.part(0.25, 1), graph, sampler, options);
            return options.goal() instanceof Goal.MaxEdges size
                    ? search.bestEpsilon(size.edges())
                    : search.fewestEdges(((Goal.Epsilon) options.goal()).epsilon());
        }
    }

    private static boolean comesBackWhole(Graph graph, SpanningForest forest, Goal goal) {
        if (goal instanceof Goal.MaxEdges size) {
            if (size.edges() < forest.size()) {
                throw new InputException(("`maxRelationships` is %d, but keeping the graph's components connected takes"
                                + " a spanning forest of %d. Raise it to at least that.")
                        .formatted(size.edges(), forest.size()));
            }
            return size.edges() >= graph.edgeCount();
        }
        return graph.edgeCount() == forest.size() || ((Goal.Epsilon) goal).epsilon() < 1e-6;
    }
}
