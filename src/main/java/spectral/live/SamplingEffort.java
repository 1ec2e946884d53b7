package spectral.live;

import spectral.graph.Hashing;
import spectral.sketch.Density;

/**
 * What measurements have taught about one graph.
 *
 * @param level of {@link Density}
 * @param redraws how often the seed was replaced
 */
public record SamplingEffort(int level, int redraws) {
    public static final SamplingEffort LEAN = new SamplingEffort(0, 0);
    public static final SamplingEffort RESERVE = new SamplingEffort(Density.RESERVE, 0);

    public SamplingEffort {
        if (level < 0 || level > Density.HIGHEST || redraws < 0) {
            throw new IllegalArgumentException("No such effort: " + level + ", " + redraws);
        }
    }

    /** As near to this level as there is one. */
    public SamplingEffort at(int newLevel) {
        return new SamplingEffort(Math.max(0, Math.min(Density.HIGHEST, newLevel)), redraws);
    }

    public SamplingEffort redrawn() {
        return new SamplingEffort(level, redraws + 1);
    }

    long seed(long first) {
        return redraws == 0 ? first : Hashing.hash(Hashing.derive(first, "redraw"), redraws);
    }
}
