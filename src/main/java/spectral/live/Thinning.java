package spectral.live;

import spectral.sketch.Density;

/**
 * The rate at which a held graph is sampled. Estimated resistances err upwards, and more so in a graph that grows, so the
 * rate is lowered until the sample has about the size that its level allows. All of it was measured, and nothing proved.
 */
final class Thinning {
    private static final double RATE_OVER_SKETCH = 1.05;
    private static final double ROOM_OVER_SKETCH = 1.1;
    // By level. After a miss the estimates are taken more at their word.
    private static final double[] LEAST_SHARES = {0.7, 0.85, 1, 1, 1};
    // Each step creates or deletes this share of the sample, so smaller ones are not taken.
    private static final double LEAST_STEP = 0.045;

    private final double epsilon;
    private int level;
    private double share = 1;

    Thinning(double epsilon, int level) {
        this.epsilon = epsilon;
        this.level = level;
    }

    static double fullRate(double epsilon, int level) {
        return RATE_OVER_SKETCH * Density.of(epsilon, level).rate();
    }

    int level() {
        return level;
    }

    double rate() {
        return share * fullRate(epsilon, level);
    }

    void setLevel(int newLevel) {
        level = newLevel;
        share = Math.max(share, LEAST_SHARES[level]);
    }

    /** Takes a sample at the present rate, and returns whether the rate has changed. */
    boolean fitTo(MatchedSample sample) {
        double room = ROOM_OVER_SKETCH * Density.of(epsilon, level).room() * sample.activeNodes();
        double fitting = Math.max(LEAST_SHARES[level], Math.min(1, share * room / Math.max(1, sample.edgeCount())));
        boolean steps = Math.abs(fitting / share - 1) >= LEAST_STEP;
        share = steps ? fitting : share;
        return steps;
    }
}
