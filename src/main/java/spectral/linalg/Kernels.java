package spectral.linalg;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.memory.LongArray;

/**
 * The inner loops on a block of {@link #WIDTH} vectors, stored node by node so that a node's values share a cache
 * line. Each works on one node and the entries {@code from} up to {@code to} of a sparse matrix, where entry (j, a)
 * names node j and value a.
 */
public interface Kernels {
    int WIDTH = 8;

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

    /**
     * The one product. With flows[i] = Σ a·(own[i] − x[j]) over row i, it sets y as the form says, for the rows from
     * {@code from} up to {@code to}. Up to four vectors are summed as differences, which keeps a weak edge between
     * heavy clusters from being lost to rounding. A block of eight may subtract last, which is a third quicker, and rounds
     * relative to the sum of the row.
     *
     * @param own x itself for a Laplacian, or null for zeros
     */
    void multiplyRows(RowMatrix rows, int from, int to, Block x, @Nullable Block own, Form form, Block y);

    /**
     * The same flows for a graph that lists each edge once: w·(x[source] − x[target]) is added to y[source] and taken
     * from y[target].
     */
    void addEdgeFlows(Graph graph, int from, int to, Block x, double[] y);

    /**
     * Eight sums of products, each over every eighth element. This and {@link #combine} leave out what is past a
     * multiple of eight.
     */
    double[] dots(double[] a, double[] b);

    /** target = kept·target + added·source, with eight factors that take turns. */
    void combine(double[] target, double[] kept, double[] source, double[] added);

    /** For entries of {@link NormalizedRows}: y[row] += factors∘Σ a·x[j], which is summed in the entries' order. */
    void addProducts(LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row);

    /** The same with the sum in doubles. */
    void addPreciseProducts(LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row);

    /** Sets sums[at] to the eight sums of products over these nodes. */
    void dots(float[] a, float[] b, int from, int to, float[] sums, int at);

    /** target = kept∘target + added∘source, at these nodes. */
    void combine(float[] target, float[] kept, float[] source, float[] added, int from, int to);
}
