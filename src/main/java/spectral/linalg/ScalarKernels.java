package spectral.linalg;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.memory.LongArray;

/**
 * Kernels for a stock JVM. The compiler does not vectorise a loop over eight values, so they are written out as named
 * variables, which it keeps in registers.
 */
class ScalarKernels implements Kernels {
    private final String whyNotVector;

    ScalarKernels(String whyNotVector) {
        this.whyNotVector = whyNotVector;
    }

    @Override
    public String description() {
        return "scalar (" + whyNotVector + ")";
    }

    @Override
    public void addFlows(SparseRows rows, long from, long to, int node, double[] x, double[] y) {
        int i = node * WIDTH;
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            s0 += flow(a, x, y, i, j);
            s1 += flow(a, x, y, i + 1, j + 1);
            s2 += flow(a, x, y, i + 2, j + 2);
            s3 += flow(a, x, y, i + 3, j + 3);
            s4 += flow(a, x, y, i + 4, j + 4);
            s5 += flow(a, x, y, i + 5, j + 5);
            s6 += flow(a, x, y, i + 6, j + 6);
            s7 += flow(a, x, y, i + 7, j + 7);
        }
        y[i] += s0;
        y[i + 1] += s1;
        y[i + 2] += s2;
        y[i + 3] += s3;
        y[i + 4] += s4;
        y[i + 5] += s5;
        y[i + 6] += s6;
        y[i + 7] += s7;
    }

    private static double flow(double a, double[] x, double[] y, int i, int j) {
        double flow = a * (x[i] - x[j]);
        y[j] -= flow;
        return flow;
    }

    @Override
    public void scatter(SparseRows rows, long from, long to, int node, double[] x) {
        int i = node * WIDTH;
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3];
        double x4 = x[i + 4], x5 = x[i + 5], x6 = x[i + 6], x7 = x[i + 7];
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            x[j] += a * x0;
            x[j + 1] += a * x1;
            x[j + 2] += a * x2;
            x[j + 3] += a * x3;
            x[j + 4] += a * x4;
            x[j + 5] += a * x5;
            x[j + 6] += a * x6;
            x[j + 7] += a * x7;
        }
    }

    @Override
    public void gather(SparseRows rows, long from, long to, int node, double own, double[] x) {
        int i = node * WIDTH;
        double s0 = own * x[i], s1 = own * x[i + 1], s2 = own * x[i + 2], s3 = own * x[i + 3];
        double s4 = own * x[i + 4], s5 = own * x[i + 5], s6 = own * x[i + 6], s7 = own * x[i + 7];
        for (long entry = from; entry < to; entry++) {
            int j = rows.nodes().get(entry) * WIDTH;
            double a = rows.values().get(entry);
            s0 += a * x[j];
            s1 += a * x[j + 1];
            s2 += a * x[j + 2];
            s3 += a * x[j + 3];
            s4 += a * x[j + 4];
            s5 += a * x[j + 5];
            s6 += a * x[j + 6];
            s7 += a * x[j + 7];
        }
        x[i] = s0;
        x[i + 1] = s1;
        x[i + 2] = s2;
        x[i + 3] = s3;
        x[i + 4] = s4;
        x[i + 5] = s5;
        x[i + 6] = s6;
        x[i + 7] = s7;
    }

    @Override
    public void addSquaredDistances(SparseRows rows, long from, long to, int node, double[] x, double[] sums) {
        int i = node * WIDTH;
        double x0 = x[i], x1 = x[i + 1], x2 = x[i + 2], x3 = x[i + 3];
        double x4 = x[i + 4], x5 = x[i + 5], x6 = x[i + 6], x7 = x[i + 7];
        for (int k = 0, count = (int) (to - from); k < count; k++) {
            int j = rows.nodes().get(from + k) * WIDTH;
            double d0 = x0 - x[j], d1 = x1 - x[j + 1], d2 = x2 - x[j + 2], d3 = x3 - x[j + 3];
            double d4 = x4 - x[j + 4], d5 = x5 - x[j + 5], d6 = x6 - x[j + 6], d7 = x7 - x[j + 7];
            sums[k] += (d0 * d0 + d4 * d4 + (d1 * d1 + d5 * d5)) + (d2 * d2 + d6 * d6 + (d3 * d3 + d7 * d7));
        }
    }

    @Override
    public double[] dots(double[] a, double[] b) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int i = 0; i <= a.length - WIDTH; i += WIDTH) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
            s4 += a[i + 4] * b[i + 4];
            s5 += a[i + 5] * b[i + 5];
            s6 += a[i + 6] * b[i + 6];
            s7 += a[i + 7] * b[i + 7];
        }
        return new double[] {s0, s1, s2, s3, s4, s5, s6, s7};
    }

    @Override
    public void multiplyRows(RowMatrix rows, int from, int to, Block x, @Nullable Block own, Form form, Block y) {
        double[] centres = own == null ? null : own.values();
        for (int row = from; row < to; row++) {
            switch (x.width()) {
                case 1 -> RowKernel.one(rows, row, x.values(), centres, form, y.values());
                case 2 -> RowKernel.two(rows, row, x.values(), centres, form, y.values());
                case 4 -> RowKernel.four(rows, row, x.values(), centres, form, y.values());
                default -> RowKernel.eight(rows, row, x.values(), centres, form, y.values());
            }
        }
    }

    @Override
    public void addEdgeFlows(Graph graph, int from, int to, Block x, double[] y) {
        SparseRows rows = new SparseRows(graph.targets(), graph.weights());
        for (int node = from; node < to; node++) {
            switch (x.width()) {
                case 1 -> EdgeKernel.one(graph.rowTargets(node), graph.rowWeights(node), node, x.values(), y);
                case 2 -> EdgeKernel.two(graph.rowTargets(node), graph.rowWeights(node), 2 * node, x.values(), y);
                case 4 -> EdgeKernel.four(graph.rowTargets(node), graph.rowWeights(node), 4 * node, x.values(), y);
                default -> addFlows(rows, graph.rowStart(node), graph.rowEnd(node), node, x.values(), y);
            }
        }
    }

    @Override
    public void combine(double[] target, double[] kept, double[] source, double[] added) {
        double k0 = kept[0],
                k1 = kept[1],
                k2 = kept[2],
                k3 = kept[3],
                k4 = kept[4],
                k5 = kept[5],
                k6 = kept[6],
                k7 = kept[7];
        double a0 = added[0],
                a1 = added[1],
                a2 = added[2],
                a3 = added[3],
                a4 = added[4],
                a5 = added[5],
                a6 = added[6],
                a7 = added[7];
        for (int i = 0; i <= target.length - WIDTH; i += WIDTH) {
            target[i] = k0 * target[i] + a0 * source[i];
            target[i + 1] = k1 * target[i + 1] + a1 * source[i + 1];
            target[i + 2] = k2 * target[i + 2] + a2 * source[i + 2];
            target[i + 3] = k3 * target[i + 3] + a3 * source[i + 3];
            target[i + 4] = k4 * target[i + 4] + a4 * source[i + 4];
            target[i + 5] = k5 * target[i + 5] + a5 * source[i + 5];
            target[i + 6] = k6 * target[i + 6] + a6 * source[i + 6];
            target[i + 7] = k7 * target[i + 7] + a7 * source[i + 7];
        }
    }

    @Override
    public void addProducts(LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row) {
        FloatKernel.eight(entries, from, to, x, factors, y, row);
    }

    @Override
    public void addPreciseProducts(
            LongArray entries, long from, long to, float[] x, float[] factors, float[] y, int row) {
        FloatKernel.eightInDoubles(entries, from, to, x, factors, y, row);
    }

    @Override
    public void dots(float[] a, float[] b, int from, int to, float[] sums, int at) {
        FloatKernel.dots(a, b, from, to, sums, at);
    }

    @Override
    public void combine(float[] target, float[] kept, float[] source, float[] added, int from, int to) {
        FloatKernel.combine(target, kept, source, added, from, to);
    }
}
