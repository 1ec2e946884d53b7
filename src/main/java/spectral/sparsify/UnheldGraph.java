package spectral.sparsify;

import spectral.graph.EdgeStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.memory.DoubleArray;
import spectral.sparsify.passes.EdgePasses;

/**
 * A graph that is too large to hold, as the passes that can be made over it.
 *
 * @deprecated Use an {@link EdgeStream}.
 */
@Deprecated
public interface UnheldGraph extends EdgePasses {
    /** A sample of all the edges, in a scope of the job. */
    @Override
    StreamSample sample(Job job, Goal goal, long seed);

    /** Adds the Laplacian times each vector of x to that of y, with weights in the unit given. */
    @Override
    void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y);

    /** The true weight that each edge of a subgraph has here, in the job's arena. */
    DoubleArray weightsOf(Job job, Graph subgraph);

    static UnheldGraph of(EdgeStream edges) {
        EdgePasses passes = EdgePasses.of(edges);
        return new UnheldGraph() {
            @Override
            public StreamSample sample(Job job, Goal goal, long seed) {
                return passes.sample(job, goal, seed);
            }

            @Override
            public void multiply(Job job, Grounding grounding, int unitExponent, double[][] x, double[][] y) {
                passes.multiply(job, grounding, unitExponent, x, y);
            }

            @Override
            public DoubleArray weightsOf(Job job, Graph subgraph) {
                DoubleArray sums = job.arena().doubles(subgraph.edgeCount());
                edges.forEachEdge(job, (source, target, weight) -> {
                    long edge = subgraph.edgeBetween(Math.min(source, target), Math.max(source, target));
                    if (edge >= 0) {
                        sums.set(edge, sums.get(edge) + weight);
                    }
                });
                return sums;
            }
        };
    }
}
