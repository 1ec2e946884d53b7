package spectral.sketch;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import spectral.graph.Hashing;

/** Root finding over the {@link Field}, by Cantor and Zassenhaus's splitting. Coefficients run from the constant up. */
final class Polynomials {
    // Each try fails to split distinct roots with probability at most 1/2.
    private static final int MOST_TRIES = 64;

    private Polynomials() {}

    /** Adds the roots of a monic polynomial, and returns false if it is not a product of distinct linear factors. */
    static boolean addRoots(long[] monic, LongList roots) {
        if (monic.length <= 2) {
            return monic.length == 1 || roots.add(Field.subtract(0, monic[0]));
        }
        for (int attempt = 0; attempt < MOST_TRIES; attempt++) {
            // (z + shift)^((p − 1)/2) is 1 at about half of the roots, and −1 at the rest.
            long[] half = halfPower(Field.of(Hashing.hash(monic[0], attempt)), monic);
            half[0] = Field.subtract(half[0], 1);
            long[] factor = gcd(monic, trimmed(half));
            if (factor.length > 1 && factor.length < monic.length) {
                return addRoots(factor, roots) && addRoots(divide(monic.clone(), factor), roots);
            }
        }
        return false;
    }

    /** Returns the quotient, and leaves the remainder in {@code dividend}. */
    static long[] divide(long[] dividend, long[] monic) {
        int degree = monic.length - 1;
        long[] quotient = new long[Math.max(0, dividend.length - degree)];
        for (int shift = quotient.length - 1; shift >= 0; shift--) {
            long lead = dividend[shift + degree];
            quotient[shift] = lead;
            dividend[shift + degree] = 0;
            for (int i = 0; i < degree; i++) {
                dividend[shift + i] = Field.subtract(dividend[shift + i], Field.multiply(lead, monic[i]));
            }
        }
        return quotient;
    }

    /** The exponent is 2^60 − 1, so each of 60 steps squares and then multiplies by z + shift. */
    private static long[] halfPower(long shift, long[] monic) {
        int degree = monic.length - 1;
        long[] power = new long[degree];
        long[] product = new long[2 * degree];
        power[0] = 1;
        for (int step = 0; step < 60; step++) {
            Arrays.fill(product, 0);
            for (int i = 0; i < degree; i++) {
                long twice = Field.add(power[i], power[i]);
                product[2 * i] = Field.add(product[2 * i], Field.multiply(power[i], power[i]));
                for (int j = i + 1; j < degree; j++) {
                    product[i + j] = Field.add(product[i + j], Field.multiply(twice, power[j]));
                }
            }
            for (int i = product.length - 1; i >= 0; i--) {
                product[i] = Field.add(Field.multiply(product[i], shift), i == 0 ? 0 : product[i - 1]);
            }
            divide(product, monic);
            System.arraycopy(product, 0, power, 0, degree);
        }
        return power;
    }

    private static long[] gcd(long[] monic, long[] other) {
        long[] a = monic.clone();
        for (long[] b = other; b.length > 0; ) {
            long scale = Field.inverse(b[b.length - 1]);
            long[] divisor =
                    Arrays.stream(b).map(value -> Field.multiply(value, scale)).toArray();
            divide(a, divisor);
            b = trimmed(a);
            a = divisor;
        }
        return a;
    }

    private static long[] trimmed(long[] coefficients) {
        int length = coefficients.length;
        while (length > 0 && coefficients[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(coefficients, length);
    }
}
