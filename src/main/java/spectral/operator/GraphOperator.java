package spectral.operator;

import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.BlockOperator;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.Interleaving;
import spectral.linalg.Kernels;
import spectral.linalg.Vectors;

/**
 * A graph to compute on, however it is held. This much is enough to certify a sparsifier of it and to find its
 * eigenvectors. An algorithm that needs more asks for an ability: {@link WithEdgeList}, {@link WithNeighbourhoods},
 * {@link WithEquivalent} or {@link Sampleable}. An operator serves one call at a time.
 */
public interface GraphOperator extends BlockOperator {
    int nodeCount();

    /** Of all weights here, as {@link Graph#unitExponent}. */
    int unitExponent();

    /** At least the number of edges. */
    long edgeCount();

    /** A copy, which the caller may change. */
    double[] degrees();

    Components components(Job job);

    /**
     * Overwrites each vector of y with the Laplacian times that of x. A kind whose weights may be far apart must take
     * any grounding.
     */
    default void multiply(Job job, Grounding grounding, double[][] x, double[][] y) {
        if (!grounding.isFlat()) {
            throw new IllegalArgumentException("This kind of graph takes only a flat grounding.");
        }
        new Interleaving().multiply(job, this, x, y);
    }

    /** What one pass costs, counted in visits to an edge in memory. */
    long workPerPass();

    /** Whether a pass costs about the same for any number of vectors, as when it reads a store. */
    default boolean isStreamed() {
        return false;
    }

    /**
     * A similar graph with the same components that is small enough to factor, if one can be had. It is in the job's
     * arena, or outlives it.
     */
    @Nullable
    Graph approximation(Job job, long seed);

    /** xᵀLx. A kind that can should give it as a sum of squares, which keeps a tiny value positive. */
    default double quadraticForm(Job job, double[] x) {
        double[] product = new double[x.length];
        multiply(job, Block.of(x), Form.LAPLACIAN, Block.of(product));
        return Vectors.dot(x, product);
    }

    /** The same graph, for products on another thread at the same time. */
    default GraphOperator forAnotherThread() {
        return this;
    }

    /**
     * The same graph, made ready for a hundred products or so with what it likes from the job's arena. Blocks of eight
     * may then round as {@link Kernels#multiplyRows} says.
     */
    default GraphOperator forManyPasses(Job job) {
        return this;
    }

    /** How many consecutive nodes here stand for each node of the user's graph. */
    default int copies() {
        return 1;
    }

    /** A reweighted subgraph as the user is to see it, still on these nodes. */
    default Graph forOutput(Job job, Graph subgraph) {
        return subgraph;
    }

    default Shape shape(Job job) {
        return Shape.of(degrees(), components(job), edgeCount());
    }
}
