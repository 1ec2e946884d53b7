package spectral.certificate;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Grounding;
import spectral.operator.GraphOperator;
import spectral.operator.StoredOperator;

/**
 * A Laplacian that can multiply vectors, which is all that a {@link Certificate} asks of a graph.
 */
public interface Energy {
    /** Overwrites each vector of y with the Laplacian times that of x, all in one pass. */
    void multiply(Job job, Grounding grounding, double[][] x, double[][] y);

    /** What one pass costs, counted in visits to a held edge. */
    long workPerPass();

    /** Whether a pass costs about the same for any number of vectors, as when it reads a store. */
    default boolean isRead() {
        return false;
    }

    /** A graph of like energies that is small enough to factor, if one can be had. It outlives the job's arena or is in it. */
    default @Nullable Graph standIn(Job job, long seed) {
        return null;
    }

    static Energy of(Graph graph) {
        return of(new StoredOperator(graph));
    }

    static Energy of(GraphOperator graph) {
        return new Energy() {
            @Override
            public void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
                graph.multiply(job, grounding, x, y);
            }

            @Override
            public long workPerPass() {
                return graph.workPerPass();
            }

            @Override
            public boolean isRead() {
                return graph.isStreamed();
            }

            @Override
            public @Nullable Graph standIn(Job job, long seed) {
                return graph.approximation(job, seed);
            }
        };
    }
}
