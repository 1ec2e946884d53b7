package spectral.sketch;

/**
 * How large a decoded sample is meant to be, in edges per node.
 *
 * @param rate what a dense graph is sampled at
 * @param room the most that a fresh sample should keep
 * @param limit the most that it may grow to
 */
public record Density(double rate, double room, double limit) {
    /** For a sample that nothing measures. It stays under 4/ε² edges per node. */
    public static final int RESERVE = 2;

    public static final int HIGHEST = 4;

    // As multiples of 1/ε². The lowest was measured: at ε = 0.5, digits and groups then reach 0.40 to 0.47.
    private static final double[] RATES = {2.35, 2.65, 3, 3.6, 4.5};
    private static final double[] ROOMS = {2.6, 3.1, 3.72, 4.5, 5.6};

    /** The levels run from 0 to {@link #HIGHEST}. */
    public static Density of(double epsilon, int level) {
        double unit = SketchOptions.rateFor(epsilon) / RATES[RESERVE];
        return new Density(unit * RATES[level], unit * ROOMS[level], unit * 1.064 * ROOMS[Math.max(level, RESERVE)]);
    }
}
