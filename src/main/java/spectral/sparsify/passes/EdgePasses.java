package spectral.sparsify.passes;

import spectral.api.Internal;
import spectral.graph.EdgeStream;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.sparsify.Goal;
import spectral.sparsify.StreamSample;

/** Edges that are too many to hold, as the passes that can be made over them. Each pass sees the same edges, or fails. */
@Internal
public interface EdgePasses {
    /** A sample of all the edges, in a scope of the job. */
    StreamSample sample(Job job, Goal goal, long seed);

    /** Adds the Laplacian times each vector of x to that of y, with weights in the unit given. */
    void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y);

    static EdgePasses of(EdgeStream edges) {
        return new StreamPasses(edges);
    }
}
