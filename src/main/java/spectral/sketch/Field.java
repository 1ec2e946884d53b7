package spectral.sketch;

/** Arithmetic modulo the prime 2^61 − 1, on values from 0 up to it. */
public final class Field {
    public static final long PRIME = (1L << 61) - 1;

    private Field() {}

    public static long of(long signed) {
        return add(lift(fold(signed)), 0);
    }

    public static long signed(long value) {
        return value > PRIME / 2 ? value - PRIME : value;
    }

    public static long add(long a, long b) {
        return lift(a + b - PRIME);
    }

    public static long subtract(long a, long b) {
        return lift(a - b);
    }

    public static long multiply(long a, long b) {
        long low = a * b;
        return add(low & PRIME, (low >>> 61) | (Math.multiplyHigh(a, b) << 3));
    }

    /**
     * A number congruent to the product, in four instructions. It is within 2^62 + 2 of 0 if {@code loose} is, so that it can
     * be multiplied again as it stands.
     *
     * @param factor as {@link #signed} gives it
     */
    public static long multiplyLoosely(long loose, long factor) {
        return Math.multiplyHigh(loose, factor << 3) + (loose * factor & PRIME);
    }

    /** A congruent number that is at most 4 outside the field's range. */
    public static long fold(long loose) {
        return (loose & PRIME) + (loose >> 61);
    }

    static long power(long base, long exponent) {
        long result = 1;
        long square = base;
        for (long rest = exponent; rest > 0; rest >>= 1) {
            result = (rest & 1) == 0 ? result : multiply(result, square);
            square = multiply(square, square);
        }
        return result;
    }

    public static long inverse(long value) {
        return power(value, PRIME - 2);
    }

    private static long lift(long value) {
        return value + ((value >> 63) & PRIME);
    }
}
