package spectral.sketch.heavy;

import spectral.graph.Hashing;

/**
 * Where a CountSketch puts a dictionary's row: in one bucket of each of its rows, times a coefficient. Only sketches with
 * equal layouts can be merged.
 *
 * @param width the buckets in a row
 */
record HeavyLayout(int width, long seed) {
    // A median of five survives two collisions.
    static final int ROWS = 5;

    private static final int LEAST_WIDTH = 256;
    private static final int GREATEST_WIDTH = 4096;

    // The noise in one row's reading is about √(rate / width) of the entry.
    private static final double WIDTH_PER_RATE = 24;
    private static final int COEFFICIENT_BITS = 20;

    public HeavyLayout {
        if (width < 1 || width > GREATEST_WIDTH) {
            throw new IllegalArgumentException("A row cannot have " + width + " buckets.");
        }
    }

    /** For samples of up to about {@code rate} edges per node. */
    public static HeavyLayout forRate(double rate, long seed) {
        return new HeavyLayout((int) Math.max(LEAST_WIDTH, Math.min(GREATEST_WIDTH, WIDTH_PER_RATE * rate)), seed);
    }

    /** In all rows together. */
    int bucketCount() {
        return ROWS * width;
    }

    /** The random bits from which a number's bucket and coefficient in one row come. */
    long place(long number, int row) {
        return Hashing.hash(seed, number * ROWS + row);
    }

    int bucket(long place, int row) {
        return row * width + (int) (((place >>> 32) * width) >>> 32);
    }

    /** A random sign, with a size that varies by a quarter so that equal weights in one counter do not cancel. */
    static long coefficient(long place) {
        long size = (1L << COEFFICIENT_BITS) + ((place >>> 1) & ((1L << (COEFFICIENT_BITS - 2)) - 1));
        return (place & 1) == 0 ? size : -size;
    }
}
