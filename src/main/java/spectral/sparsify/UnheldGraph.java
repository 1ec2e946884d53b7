package spectral.sparsify;

import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.memory.DoubleArray;

/** A graph that is too large to hold, as the passes that can be made over it. Each pass sees the same edges, or fails. */
public interface UnheldGraph {
    /** A sample of all the edges, in a scope of the job. */
    StreamSample sample(Job job, Goal goal, long seed);

    /** Adds the Laplacian times each vector of x to that of y, with weights in the unit given. */
    void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y);

    /** The true weight that each edge of a subgraph has here, in the job's arena. */
    DoubleArray weightsOf(Job job, Graph subgraph);

    static UnheldGraph of(EdgeStream edges) {
        return new StreamPasses(edges);
    }
}
