package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.operator.StoredOperator;
import spectral.resistance.SamplingScores;

/**
 * Koutis, Levin and Peng's own route: as {@link ResistanceSparsifier}, but the first solves are in a scaled low-stretch
 * tree with a sample by stretch. Its ε is measured, not proved. The result lives in the job's arena.
 */
public final class SpineSparsifier {
    private SpineSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.unlessWhole(job, graph, options, (scope, forest) -> {
            SamplingScores scores = SamplingScores.throughSpine(scope, graph, forest, options.seed());
            ScoreSampler samples = new ScoreSampler(scope, PriorSample.whole(graph), scores);
            Sampler repaired = samples.repairedWith(forest);
            return Sparsification.certify(
                    job, graph, new MeasuredGraph(scope, new StoredOperator(graph)), repaired, options);
        });
    }
}
