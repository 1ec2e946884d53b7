package spectral.linalg;

import static spectral.linalg.Vectors.multiplyAdd;

import org.jspecify.annotations.Nullable;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * {@link Kernels#multiplyRows} on a stock JVM. The compiler does not vectorise across a block, so each width has its sums as named
 * variables, which stay in registers. The last element is read first, so that the compiler drops the bounds checks of those between.
 */
final class RowKernel {
    // It changes no column below 268 million, and lets the compiler fold the offsets into the addresses.
    static final int NO_OVERFLOW = Integer.MAX_VALUE / Kernels.WIDTH;

    private RowKernel() {}

    /** In two sums, since one would wait for each addition. */
    static void one(RowMatrix rows, int row, double[] x, double @Nullable [] own, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        double x0 = at(own, row);
        double s0 = 0, s1 = 0;
        for (int k = 0; k < columns.length(); k++) {
            double next = multiplyAdd(values.get(k), x0 - x[columns.get(k)], s0);
            s0 = s1;
            s1 = next;
        }
        form.store(y, row, form.ofFlows(row) * (s0 + s1) + form.ofOwn(row) * x0);
    }

    static void two(RowMatrix rows, int row, double[] x, double @Nullable [] own, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        int i = 2 * row;
        double x0 = at(own, i), x1 = at(own, i + 1);
        double s0 = 0, s1 = 0, t0 = 0, t1 = 0;
        for (int k = 0; k < columns.length(); k++) {
            int j = 2 * (columns.get(k) & NO_OVERFLOW);
            double a = values.get(k);
            double next1 = multiplyAdd(a, x1 - x[j + 1], s1), next0 = multiplyAdd(a, x0 - x[j], s0);
            s0 = t0;
            s1 = t1;
            t0 = next0;
            t1 = next1;
        }
        double p = form.ofFlows(row), q = form.ofOwn(row);
        form.store(y, i, p * (s0 + t0) + q * x0);
        form.store(y, i + 1, p * (s1 + t1) + q * x1);
    }

    static void four(RowMatrix rows, int row, double[] x, double @Nullable [] own, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        int i = 4 * row;
        double x0 = at(own, i), x1 = at(own, i + 1), x2 = at(own, i + 2), x3 = at(own, i + 3);
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (int k = 0; k < columns.length(); k++) {
            int j = 4 * (columns.get(k) & NO_OVERFLOW);
            double a = values.get(k);
            s3 = multiplyAdd(a, x3 - x[j + 3], s3);
            s0 = multiplyAdd(a, x0 - x[j], s0);
            s1 = multiplyAdd(a, x1 - x[j + 1], s1);
            s2 = multiplyAdd(a, x2 - x[j + 2], s2);
        }
        double p = form.ofFlows(row), q = form.ofOwn(row);
        form.store(y, i, p * s0 + q * x0);
        form.store(y, i + 1, p * s1 + q * x1);
        form.store(y, i + 2, p * s2 + q * x2);
        form.store(y, i + 3, p * s3 + q * x3);
    }

    static void eight(RowMatrix rows, int row, double[] x, double @Nullable [] own, Form form, double[] y) {
        IntArray.Slice columns = rows.columns(row);
        DoubleArray.Slice values = rows.values(row);
        double total = 0, s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int k = 0; k < columns.length(); k++) {
            int j = 8 * (columns.get(k) & NO_OVERFLOW);
            double a = values.get(k);
            total += a;
            s7 = multiplyAdd(a, x[j + 7], s7);
            s0 = multiplyAdd(a, x[j], s0);
            s1 = multiplyAdd(a, x[j + 1], s1);
            s2 = multiplyAdd(a, x[j + 2], s2);
            s3 = multiplyAdd(a, x[j + 3], s3);
            s4 = multiplyAdd(a, x[j + 4], s4);
            s5 = multiplyAdd(a, x[j + 5], s5);
            s6 = multiplyAdd(a, x[j + 6], s6);
        }
        int i = 8 * row;
        double p = form.ofFlows(row), q = p * total + form.ofOwn(row);
        form.store(y, i, q * at(own, i) - p * s0);
        form.store(y, i + 1, q * at(own, i + 1) - p * s1);
        form.store(y, i + 2, q * at(own, i + 2) - p * s2);
        form.store(y, i + 3, q * at(own, i + 3) - p * s3);
        form.store(y, i + 4, q * at(own, i + 4) - p * s4);
        form.store(y, i + 5, q * at(own, i + 5) - p * s5);
        form.store(y, i + 6, q * at(own, i + 6) - p * s6);
        form.store(y, i + 7, q * at(own, i + 7) - p * s7);
    }

    private static double at(double @Nullable [] values, int index) {
        return values == null ? 0 : values[index];
    }
}
