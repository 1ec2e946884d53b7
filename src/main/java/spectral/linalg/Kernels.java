package spectral.linalg;

import spectral.api.Internal;
import spectral.graph.Graph;

/**
 * The inner loops on a block of {@link #WIDTH} vectors, stored node by node so that a node's values share a cache
 * line. Each works on one node and the entries {@code from} up to {@code to} of a sparse matrix, where entry (j, a)
 * names node j and value a.
 */
public interface Kernels {
    int WIDTH = 8;

    @Internal
    int QUAD = 4;

    /** The fastest kernels that this JVM can run, chosen once. */
    Kernels ACTIVE = KernelChoice.choose();

    /** Starts with "scalar" or "vector". */
    String description();

    /** For each entry, a flow of a·(x[node] − x[j]) is added to y[node] and taken from y[j]. */
    void addFlows(SparseRows rows, long from, long to, int node, double[] x, double[] y);

    /** x[j] += a·x[node]. */
    void scatter(SparseRows rows, long from, long to, int node, double[] x);

    /** x[node] = own·x[node] + Σ a·x[j]. */
    void gather(SparseRows rows, long from, long to, int node, double own, double[] x);

    /** Adds ‖x[node] − x[j]‖² to {@code sums}, whose first element stands for entry {@code from}. */
    void addSquaredDistances(SparseRows rows, long from, long to, int node, double[] x, double[] sums);

    /** For each edge in these rows, and for {@link #QUAD} vectors, w·(x[source] − x[target]) is added to y[source] and taken from y[target]. */
    @Internal
    default void addQuadFlows(Graph graph, int from, int to, double[] x, double[] y) {
        ScalarKernels.addQuads(graph, from, to, x, y);
    }

    /** Of each of a block's vectors. */
    @Internal
    default double[] dots(double[] a, double[] b) {
        return ScalarKernels.blockDots(a, b);
    }

    /** target = kept·target + added·source, with factors for each of a block's vectors. */
    @Internal
    default void combine(double[] target, double[] kept, double[] source, double[] added) {
        ScalarKernels.combineBlocks(target, kept, source, added);
    }
}
