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

    static void addPairFlows(Graph graph, int from, int to, double[] x, double[] y) {
        for (int node = from; node < to; node++) {
            addPairRow(graph.rowTargets(node), graph.rowWeights(node), 2 * node, x, y);
        }
    }

    private static void addPairRow(IntArray.Slice targets, DoubleArray.Slice weights, int i, double[] x, double[] y) {
        double x0 = x[i], x1 = x[i + 1];
        double s0 = 0, s1 = 0;
        for (int k = 0; k < targets.length(); k++) {
            int j = 2 * targets.get(k);
            double a = weights.get(k);
            double f1 = a * (x1 - x[j + 1]), f0 = a * (x0 - x[j]);
            y[j + 1] -= f1;
            y[j] -= f0;
            s0 += f0;
            s1 += f1;
        }
        y[i] += s0;
        y[i + 1] += s1;
    }
}
