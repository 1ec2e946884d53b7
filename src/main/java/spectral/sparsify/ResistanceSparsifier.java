package spectral.sparsify;

import spectral.api.ForUsers;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.operator.Explicit;
import spectral.operator.GraphOperator;
import spectral.operator.Sampleable;
import spectral.operator.SignedOperator;
import spectral.resistance.CoarseGraph;
import spectral.resistance.SamplingScores;

/**
 * The default method: a reweighted subgraph with the graph's components, sampled by effective resistance.
 *
 * <p>It is Spielman and Srivastava's sampling with Koutis, Levin and Peng's loose solves, at far lower rates than
 * their proofs need. So nothing is proved of the sample beforehand: its ε is measured afterwards, and it is drawn again
 * until that meets the goal. About 2/ε² edges per node are kept. Time is near-linear, mostly the certificate's hundred
 * or so passes over the edges; for memory see {@link MemoryEstimate}. The result lives in the job's arena.
 */
@ForUsers
public final class ResistanceSparsifier {
    private ResistanceSparsifier() {}

    /** For a graph that can be sampled, or whose edges are at hand. */
    public static Sparsifier sparsify(Job job, GraphOperator graph, SparsifyOptions options) {
        if (graph instanceof SignedOperator signed) {
            return SignedSparsifier.sparsify(job, signed.signed(), options);
        }
        return graph instanceof Sampleable implicit
                ? ImplicitSparsifier.sparsify(job, implicit, options)
                : sparsify(job, ((Explicit) graph).edges(), options);
    }

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.unlessWhole(job, graph, options, (scope, forest) -> {
            Graph coarse = CoarseGraph.of(scope, graph, forest, Hashing.derive(options.seed(), "coarse"));
            SamplingScores scores = SamplingScores.byCoarseGraph(scope, graph, forest, coarse, options.seed());
            ScoreSampler samples = new ScoreSampler(scope, PriorSample.whole(graph), scores);
            Sampler repaired = samples.repairedWith(forest);
            return Sparsification.certify(job, graph, repaired, options);
        });
    }
}
