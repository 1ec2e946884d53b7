package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Mixing;

/** Draws reweighted subgraphs of one graph, with that graph's components. */
public interface Sampler {
    /** The rate is about the edges kept per node. At 0 a spanning forest is left; a high enough rate keeps all. */
    Graph draw(Job job, double rate, long seed);

    /** Whether a sample that is too large may be thinned by the default method, where the sizes come in wide steps. */
    default boolean mayBeThinned() {
        return true;
    }

    /** Of the graph, if preparing the samples has shown that it mixes well. */
    default @Nullable Mixing mixing() {
        return null;
    }
}
