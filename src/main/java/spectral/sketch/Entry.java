package spectral.sketch;

import spectral.graph.Hashing;
import spectral.graph.Pairs;

/**
 * Relationships as the sketch holds them.
 *
 * <p>A weight in [2ᵉ, 2ᵉ⁺¹) has class e. A relationship has a height h by the hash of its id, h or more with
 * probability 2⁻ʰ, and lives at level e + h. So the levels from t up sample it with probability min(1, 2ᵉ⁻ᵗ). Parallel
 * relationships of one class and height add up to one entry.
 *
 * @param key the lower end (28 bits), the higher end (28 bits) and the height (5 bits)
 * @param amount the weight in units of 2ᵉ⁻³⁶, negative for a delete
 */
record Entry(long key, int level, long amount) {
    static final int MOST_NODES = 1 << 28;
    public static final int LOWEST_LEVEL = -1074;
    static final int HIGHEST_LEVEL = 1024 + 31;

    static final int PLACE_BITS = 17;
    // Clears the lowest bit of both ends in a key.
    static final long WITHOUT_COPIES = ~(1L << 33 | 1L << 5);

    private static final int FRACTION_BITS = 36;
    private static final int DEGREE_BITS = 32;
    private static final int GREATEST_HEIGHT = 31;

    /** A negative weight makes the entry that takes the relationship out again. */
    static Entry of(long seed, long id, int source, int target, double weight) {
        if (source == target
                || ((source | target) & -MOST_NODES) != 0
                || !(Math.abs(weight) > 0 && Double.isFinite(weight))) {
            throw new IllegalArgumentException("Not an edge: " + source + " to " + target + " weighing " + weight);
        }
        double size = Math.abs(weight);
        int exponent = size < Double.MIN_NORMAL ? Math.getExponent(size * 0x1p64) - 64 : Math.getExponent(size);
        long amount = Math.round(Math.scalb(size, FRACTION_BITS - exponent));
        if (amount == 2L << FRACTION_BITS && exponent < Double.MAX_EXPONENT) {
            amount /= 2;
            exponent++;
        }
        amount = Math.min(amount, (2L << FRACTION_BITS) - 1);
        int height = Math.min(GREATEST_HEIGHT, Long.numberOfLeadingZeros(Hashing.hash(seed, id)));
        long key = ((long) Math.min(source, target) << 33) | ((long) Math.max(source, target) << 5) | height;
        return new Entry(key, exponent + height, weight < 0 ? -amount : amount);
    }

    /** A table holds an entry negated at its higher end, so that it cancels when both ends' tables are added. */
    public static long amountAt(int node, long key, long amount) {
        return node == (int) (key >>> 33) ? amount : -amount;
    }

    static double degreeOf(long units, int level) {
        return Math.scalb((double) units, level - DEGREE_BITS);
    }

    int low() {
        return (int) (key >>> 33);
    }

    int high() {
        return (int) (key >>> 5) & (MOST_NODES - 1);
    }

    long pair() {
        return Pairs.of(low(), high());
    }

    int weightClass() {
        return level - height();
    }

    double weight() {
        return Math.scalb((double) amount, weightClass() - FRACTION_BITS);
    }

    /** The weight as a multiple of its class's least; 2 or more shows parallel relationships. */
    double mantissa() {
        return Math.scalb((double) amount, -FRACTION_BITS);
    }

    /** One relationship's weight in the fixed point of its level, in which degrees add and subtract exactly. */
    long degreeUnits() {
        int shift = FRACTION_BITS - DEGREE_BITS + height();
        return Long.signum(amount) * ((Math.abs(amount) + (1L << (shift - 1))) >> shift);
    }

    /** Uniform in (0, 1), and lower for a greater height: the entry is in a sample whose probability exceeds this. */
    double threshold(long seed, long keyMask) {
        return Math.scalb(1 + Hashing.uniform(~seed, key & keyMask), -height() - 1);
    }

    private int height() {
        return (int) key & GREATEST_HEIGHT;
    }

    /** Tells the entries of one pair apart, in {@link #PLACE_BITS} bits. */
    int place() {
        return (level - LOWEST_LEVEL) << 5 | height();
    }

    static Entry at(long pair, int place, long amount) {
        return new Entry(
                (pair >>> 32) << 33 | (pair & (MOST_NODES - 1)) << 5 | (place & GREATEST_HEIGHT),
                (place >>> 5) + LOWEST_LEVEL,
                amount);
    }
}
