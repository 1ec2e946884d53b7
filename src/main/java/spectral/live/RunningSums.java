package spectral.live;

import spectral.memory.Arena;
import spectral.memory.DoubleArray;

/** Sums of positive terms that come and go. One that has fallen so far that it may be mostly rounding must be counted again. */
final class RunningSums {
    private static final double LEAST_SHARE_OF_PEAK = 1e-3;

    // Each sum, and after it the highest that it has been since it was counted.
    private final DoubleArray values;

    public RunningSums(Arena arena) {
        values = arena.doubles(0);
    }

    public double get(int index) {
        return 2L * index < values.length() - 1 ? values.get(2L * index) : 0;
    }

    public void add(int index, double change) {
        values.growTo(2L * index + 2);
        double sum = values.get(2L * index) + change;
        values.set(2L * index, sum);
        values.set(2L * index + 1, Math.max(sum, values.get(2L * index + 1)));
    }

    public boolean needsRecount(int index) {
        return 2L * index < values.length() - 1 && !(get(index) >= LEAST_SHARE_OF_PEAK * values.get(2L * index + 1));
    }

    public void set(int index, double sum) {
        values.growTo(2L * index + 2);
        values.set(2L * index, sum);
        values.set(2L * index + 1, sum);
    }
}
