package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/**
 * Koutis, Levin and Peng's own route: as {@link ResistanceSparsifier}, but the first solves are in a scaled low-stretch
 * tree with a sample by stretch. Its ε is measured, not proved. The result lives in the job's arena.
 */
public final class SpineSparsifier {
    private SpineSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, SpineSparsifier::prepare);
    }

    private static Sampler prepare(Job job, Graph graph, SpanningForest forest, long seed) {
        SamplingScores scores = SamplingScores.throughSpine(job, graph, forest, seed);
        return new ScoreSampler(job, PriorSample.whole(graph), scores).repairedWith(forest);
    }
}
