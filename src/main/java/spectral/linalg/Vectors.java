package spectral.linalg;

import java.util.List;

/** Plain loops over dense vectors. */
public final class Vectors {
    static final boolean FUSES = KernelChoice.hasFusedMultiplyAdd();

    private Vectors() {}

    /** a·b + c. */
    public static double multiplyAdd(double a, double b, double c) {
        return FUSES ? Math.fma(a, b, c) : a * b + c;
    }

    static float multiplyAdd(float a, float b, float c) {
        return FUSES ? Math.fma(a, b, c) : a * b + c;
    }

    /** In four sums, since one would wait for each addition. */
    public static double dot(double[] a, double[] b) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = 0;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    static double sum(double[] a, int from, int to) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            s0 += a[i];
            s1 += a[i + 1];
            s2 += a[i + 2];
            s3 += a[i + 3];
        }
        for (; i < to; i++) {
            s0 += a[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** target = source + factor·target. */
    public static void scaleAndAdd(double[] target, double factor, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] = source[i] + factor * target[i];
        }
    }

    public static double largestSize(double[] vector) {
        double largest = 0;
        for (double value : vector) {
            // A branch that is seldom taken is quicker than Math.max, and like it keeps a NaN.
            if (!(Math.abs(value) <= largest) && !Double.isNaN(largest)) {
                largest = Math.abs(value);
            }
        }
        return largest;
    }

    public static void addScaled(double[] target, double factor, double[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i] += factor * source[i];
        }
    }

    public static void divide(double[] vector, double divisor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] /= divisor;
        }
    }

    static double dot(double[] a, double[] weights, double[] b) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        int i = 0;
        for (; i < a.length - 3; i += 4) {
            s0 += a[i] * weights[i] * b[i];
            s1 += a[i + 1] * weights[i + 1] * b[i + 1];
            s2 += a[i + 2] * weights[i + 2] * b[i + 2];
            s3 += a[i + 3] * weights[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * weights[i] * b[i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    public static double[] combine(List<double[]> vectors, double[] coefficients) {
        double[] sum = new double[vectors.get(0).length];
        for (int i = 0; i < coefficients.length; i++) {
            addScaled(sum, coefficients[i], vectors.get(i));
        }
        return sum;
    }

    /**
     * Makes a vector orthonormal to others under the weights, by Gram–Schmidt, repeated while much of it cancels.
     * Returns false if nothing is left of it.
     */
    public static boolean orthonormalise(double[] vector, List<double[]> others, double[] weights) {
        double largest = largestSize(vector);
        if (!(largest > 0 && Double.isFinite(largest))) {
            return false;
        }
        divide(vector, largest);
        divide(vector, Math.sqrt(dot(vector, weights, vector)));
        for (int pass = 0; pass < 3; pass++) {
            for (double[] other : others) {
                addScaled(vector, -dot(vector, weights, other), other);
            }
            double left = Math.sqrt(dot(vector, weights, vector));
            if (!(left > 1e-13)) {
                return false;
            }
            divide(vector, left);
            if (left > 0.7) {
                return true;
            }
        }
        return false;
    }
}
