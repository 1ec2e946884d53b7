package spectral.linalg;

import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * {@link Kernels#addEdgeFlows} on a stock JVM. It reads half the memory that {@link RowKernel} does and needs no copy
 * of the graph, so it serves dense graphs, single products and a full budget.
 */
final class EdgeKernel {
    private EdgeKernel() {}

    static void one(IntArray.Slice targets, DoubleArray.Slice weights, int i, double[] x, double[] y) {
        double x0 = x[i];
        double s0 = 0;
        for (int k = 0; k < targets.length(); k++) {
            int j = targets.get(k);
            double f0 = weights.get(k) * (x0 - x[j]);
            y[j] -= f0;
            s0 += f0;
        }
        y[i] += s0;
    }

    static void two(IntArray.Slice targets, DoubleArray.Slice weights, int i, double[] x, double[] y) {
        double x0 = x[i], x1 = x[i + 1];
        double s0 = 0, s1 = 0;
        for (int k = 0; k < targets.length(); k++) {
            int j = 2 * (targets.get(k) & RowKernel.NO_OVERFLOW);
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

    /** The two outer elements come first, so that the compiler drops the bounds checks of those between. */
    static void four(IntArray.Slice targets, DoubleArray.Slice weights, int i, double[] x, double[] y) {
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3];
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int k = 0; k < targets.length(); k++) {
            int j = 4 * (targets.get(k) & RowKernel.NO_OVERFLOW);
            double a = weights.get(k);
            double f3 = a * (x3 - x[j + 3]), f0 = a * (x0 - x[j]), f1 = a * (x1 - x[j + 1]), f2 = a * (x2 - x[j + 2]);
            y[j + 3] -= f3;
            y[j] -= f0;
            y[j + 1] -= f1;
            y[j + 2] -= f2;
            s0 += f0;
            s1 += f1;
            s2 += f2;
            s3 += f3;
        }
        y[i] += s0;
        y[i + 1] += s1;
        y[i + 2] += s2;
        y[i + 3] += s3;
    }
}
