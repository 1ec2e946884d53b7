package spectral.sketch;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.sparsify.Sparsification;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * A sparsifier decoded from a {@link GraphSketch} of the graph, under the same search and certificate as the default
 * method. It keeps more edges and takes longer; its use is to see what maintaining a graph would give.
 */
public final class SketchSparsifier {
    private SketchSparsifier() {}

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return Sparsification.run(job, graph, options, (scope, input, forest, seed) -> new SketchSampler(scope, input, forest));
    }

    /** The most off-heap bytes that a sketch and its decoder add to those of the search. */
    public static long mostExtraBytes(long nodes, long relationships, double rate) {
        double asLists = 2.0 * relationships * 80;
        double asTables = nodes * 16.0 * SketchOptions.forRate(2.5 * rate, 0).capacity() * 24;
        return (long) Math.min(asLists, asTables);
    }
}
