package spectral.graph;

/** Randomness as a function of a seed and an identity, so that it never depends on threads or order. */
public final class Hashing {
    private Hashing() {}

    /** A well-mixed 64 bits; for one seed, different values never collide. */
    public static long hash(long seed, long value) {
        long bits = (value + 1) * 0x9E3779B97F4A7C15L + seed;
        bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** The seed for one named use, unrelated to the seeds for other uses. */
    public static long derive(long seed, String use) {
        return hash(hash(0, seed), use.hashCode());
    }

    /** Uniform in [0, 1). */
    public static double uniform(long seed, long value) {
        return (hash(seed, value) >>> 11) * 0x1p-53;
    }
}
