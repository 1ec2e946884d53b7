package spectral.linalg;

import static spectral.linalg.Vectors.multiplyAdd;

import spectral.memory.LongArray;

/** The {@link Kernels} for floats on a stock JVM, written out as {@link RowKernel} is. */
final class FloatKernel {
    private static final int WIDTH = Kernels.WIDTH;

    private FloatKernel() {}

    /** In two sums for each vector, since one would wait for each addition. */
    static void two(LongArray all, long from, long to, float[] x, float[] y, int row) {
        LongArray.Slice entries = all.slice(from, to);
        float s0 = 0, s1 = 0, t0 = 0, t1 = 0;
        for (int k = 0; k < entries.length(); k++) {
            long entry = entries.get(k);
            int j = 2 * NormalizedRows.column(entry);
            float a = NormalizedRows.value(entry);
            float next1 = multiplyAdd(a, x[j + 1], s1), next0 = multiplyAdd(a, x[j], s0);
            s0 = t0;
            s1 = t1;
            t0 = next0;
            t1 = next1;
        }
        y[2 * row] = s0 + t0;
        y[2 * row + 1] = s1 + t1;
    }

    static void eight(LongArray all, long from, long to, float[] x, float[] factors, float[] y, int row) {
        LongArray.Slice entries = all.slice(from, to);
        float s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int k = 0; k < entries.length(); k++) {
            long entry = entries.get(k);
            int j = WIDTH * NormalizedRows.column(entry);
            float a = NormalizedRows.value(entry);
            s7 = multiplyAdd(a, x[j + 7], s7);
            s0 = multiplyAdd(a, x[j], s0);
            s1 = multiplyAdd(a, x[j + 1], s1);
            s2 = multiplyAdd(a, x[j + 2], s2);
            s3 = multiplyAdd(a, x[j + 3], s3);
            s4 = multiplyAdd(a, x[j + 4], s4);
            s5 = multiplyAdd(a, x[j + 5], s5);
            s6 = multiplyAdd(a, x[j + 6], s6);
        }
        int i = WIDTH * row;
        y[i + 7] += factors[7] * s7;
        y[i] += factors[0] * s0;
        y[i + 1] += factors[1] * s1;
        y[i + 2] += factors[2] * s2;
        y[i + 3] += factors[3] * s3;
        y[i + 4] += factors[4] * s4;
        y[i + 5] += factors[5] * s5;
        y[i + 6] += factors[6] * s6;
    }

    /** The same with sums in doubles, which takes half as long again. */
    static void eightInDoubles(LongArray all, long from, long to, float[] x, float[] factors, float[] y, int row) {
        LongArray.Slice entries = all.slice(from, to);
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int k = 0; k < entries.length(); k++) {
            long entry = entries.get(k);
            int j = WIDTH * NormalizedRows.column(entry);
            double a = NormalizedRows.value(entry);
            s7 = multiplyAdd(a, x[j + 7], s7);
            s0 = multiplyAdd(a, x[j], s0);
            s1 = multiplyAdd(a, x[j + 1], s1);
            s2 = multiplyAdd(a, x[j + 2], s2);
            s3 = multiplyAdd(a, x[j + 3], s3);
            s4 = multiplyAdd(a, x[j + 4], s4);
            s5 = multiplyAdd(a, x[j + 5], s5);
            s6 = multiplyAdd(a, x[j + 6], s6);
        }
        int i = WIDTH * row;
        y[i + 7] = (float) (y[i + 7] + factors[7] * s7);
        y[i] = (float) (y[i] + factors[0] * s0);
        y[i + 1] = (float) (y[i + 1] + factors[1] * s1);
        y[i + 2] = (float) (y[i + 2] + factors[2] * s2);
        y[i + 3] = (float) (y[i + 3] + factors[3] * s3);
        y[i + 4] = (float) (y[i + 4] + factors[4] * s4);
        y[i + 5] = (float) (y[i + 5] + factors[5] * s5);
        y[i + 6] = (float) (y[i + 6] + factors[6] * s6);
    }

    static void dots(float[] a, float[] b, int from, int to, float[] sums, int at) {
        float s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0;
        for (int i = WIDTH * from; i < WIDTH * to; i += WIDTH) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
            s4 += a[i + 4] * b[i + 4];
            s5 += a[i + 5] * b[i + 5];
            s6 += a[i + 6] * b[i + 6];
            s7 += a[i + 7] * b[i + 7];
        }
        System.arraycopy(new float[] {s0, s1, s2, s3, s4, s5, s6, s7}, 0, sums, WIDTH * at, WIDTH);
    }

    /** Half of the vectors at a time, whose factors fit the registers. */
    static void combine(float[] target, float[] kept, float[] source, float[] added, int from, int to) {
        for (int half = 0; half < WIDTH; half += Kernels.QUAD) {
            float k0 = kept[half], k1 = kept[half + 1], k2 = kept[half + 2], k3 = kept[half + 3];
            float a0 = added[half], a1 = added[half + 1], a2 = added[half + 2], a3 = added[half + 3];
            for (int i = WIDTH * from + half; i < WIDTH * to; i += WIDTH) {
                target[i] = k0 * target[i] + a0 * source[i];
                target[i + 1] = k1 * target[i + 1] + a1 * source[i + 1];
                target[i + 2] = k2 * target[i + 2] + a2 * source[i + 2];
                target[i + 3] = k3 * target[i + 3] + a3 * source[i + 3];
            }
        }
    }
}
