package spectral.sparsify;

import spectral.graph.Graph;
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
        return Sparsification.run(job, graph, options, ResistanceSparsifier::prepare);
    }

    private static Sampler prepare(Job job, Graph graph, SpanningForest forest, long seed) {
        return new ScoreSampler(job, PriorSample.whole(graph), forest, SamplingScores.of(job, graph, forest, seed));
    }
}
