package spectral.linalg;

import java.util.Arrays;

/** Loops over vectors that are stored node by node, with one factor for each. */
final class Columns {
    private Columns() {}

    static double[] dots(double[] a, double[] b, int width) {
        if (width == 1) {
            return new double[] {Vectors.dot(a, b)};
        }
        if (width != Kernels.WIDTH) {
            double[] sums = new double[width];
            for (int i = 0; i < a.length; i++) {
                sums[i % width] += a[i] * b[i];
            }
            return sums;
        }
        return Kernels.ACTIVE.dots(a, b);
    }

    /** target += factors·source. */
    static void addScaled(double[] target, double[] factors, double[] source) {
        double[] ones = new double[factors.length];
        Arrays.fill(ones, 1);
        combine(target, ones, source, factors);
    }

    /** target = source + factors·target. */
    static void scaleAndAdd(double[] target, double[] factors, double[] source) {
        double[] ones = new double[factors.length];
        Arrays.fill(ones, 1);
        combine(target, factors, source, ones);
    }

    private static void combine(double[] target, double[] kept, double[] source, double[] added) {
        if (kept.length == Kernels.WIDTH) {
            Kernels.ACTIVE.combine(target, kept, source, added);
            return;
        }
        for (int column = 0; column < kept.length; column++) {
            double own = kept[column];
            double other = added[column];
            for (int i = column; i < target.length; i += kept.length) {
                target[i] = own * target[i] + other * source[i];
            }
        }
    }
}
