package spectral.linalg;

/**
 * The inner loops on a block of {@link #WIDTH} vectors, stored node by node so that a node's values share a cache
 * line. Each works on one node and the entries {@code from} up to {@code to} of a sparse matrix, where entry (j, a)
 * names node j and value a.
 */
public interface Kernels {
    int WIDTH = 8;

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
}
