package spectral.graph;

/** Two node numbers in one long, which sorts by the first and then by the second. */
public final class Pairs {
    private Pairs() {}

    public static long of(int first, int second) {
        return ((long) first << 32) | second;
    }

    public static int first(long pair) {
        return (int) (pair >>> 32);
    }

    public static int second(long pair) {
        return (int) pair;
    }

    public static long reversed(long pair) {
        return Long.rotateLeft(pair, 32);
    }
}
