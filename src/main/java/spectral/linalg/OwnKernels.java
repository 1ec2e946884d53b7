package spectral.linalg;

import spectral.graph.Graph;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * The kernels that only this package calls, on vectors stored node by node. In those that add flows, for each edge in the rows from
 * {@code from} up to {@code to}, a flow of w·(x[source] − x[target]) is added to y[source] and taken from y[target].
 */
interface OwnKernels {
    int QUAD = 4;
    OwnKernels CHOSEN = (OwnKernels) Kernels.ACTIVE;

    void addPairFlows(Graph graph, int from, int to, double[] x, double[] y);

    void addQuadFlows(Graph graph, int from, int to, double[] x, double[] y);

    /** Of each of a block's {@link Kernels#WIDTH} vectors. */
    double[] dots(double[] a, double[] b);

    /** target = kept·target + added·source, with factors for each of a block's vectors. */
    void combine(double[] target, double[] kept, double[] source, double[] added);

    static void addSingleFlows(Graph graph, int from, int to, double[] x, double[] y) {
        for (int node = from; node < to; node++) {
            IntArray.Slice targets = graph.rowTargets(node);
            DoubleArray.Slice weights = graph.rowWeights(node);
            double own = x[node];
            double sum = 0;
            for (int i = 0; i < targets.length(); i++) {
                int target = targets.get(i);
                double flow = weights.get(i) * (own - x[target]);
                y[target] -= flow;
                sum += flow;
            }
            y[node] += sum;
        }
    }
}
