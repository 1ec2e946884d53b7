package spectral.sketch;

/**
 * What fixes a sketch's layout. Only sketches with equal options can be merged.
 *
 * @param capacity how many entries a slot can list
 */
public record SketchOptions(int capacity, long seed) {
    static final int GREATEST_CAPACITY = 1 << 24;

    // Above this, so few edges would be kept that nodes lose all of them.
    private static final double GREATEST_EPSILON = 0.85;

    public SketchOptions {
        if (capacity < 2 || capacity > GREATEST_CAPACITY) {
            throw new IllegalArgumentException("A slot's capacity cannot be " + capacity + ".");
        }
    }

    public static SketchOptions forEpsilon(double epsilon, long seed) {
        return forRate(rateFor(epsilon), seed);
    }

    /** A cut shows from one to two times the capacity in samples, which has to be well above the sampling rate. */
    static SketchOptions forRate(double rate, long seed) {
        return new SketchOptions((int) Math.max(16, Math.min(GREATEST_CAPACITY, Math.round(rate * 10 / 3))), seed);
    }

    /** The edges per node that keep a sample within this ε with no certificate, with room for drift. */
    static double rateFor(double epsilon) {
        return 3 / Math.pow(Math.max(1e-9, Math.min(epsilon, GREATEST_EPSILON)), 2);
    }
}
