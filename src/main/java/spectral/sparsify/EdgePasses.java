package spectral.sparsify;

import spectral.graph.EdgeStream;
import spectral.graph.Job;
import spectral.linalg.Grounding;

/** Edges that are too many to hold, as the passes that can be made over them. Each pass sees the same edges, or fails. */
public interface EdgePasses {
    /** A sample of all the edges, in a scope of the job. */
    StreamSample sample(Job job, Goal goal, long seed);

    /** Adds the Laplacian times each vector of x to that of y, with weights in the unit given. */
    void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y);

    static EdgePasses of(EdgeStream edges) {
        return new StreamPasses(edges);
    }
}
