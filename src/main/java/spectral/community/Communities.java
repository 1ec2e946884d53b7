package spectral.community;

import java.util.stream.LongStream;

/**
 * Communities as a call returns them. Each is connected, and lies within one parent.
 *
 * @param finest for each node, its place in {@code lists}
 * @param lists the ids of a finest community and of its parents, in that order
 * @param modularity of the top level
 * @param changedIds those whose members differ from the seeds'
 */
public record Communities(
        int[] finest,
        long[][] lists,
        double seedModularity,
        double modularity,
        long communityCount,
        long nodesMoved,
        int rounds,
        int levelCount,
        long[] changedIds) {
    // Above this, too few ids are left to go on from.
    private static final long HIGHEST_FOLLOWED_ID = Long.MAX_VALUE - (1L << 40);

    /**
     * How communities are found. {@code gamma} is the resolution.
     *
     * @param minGain in modularity within their parent, below which seeded communities stay as they are
     * @param keepsLists whether the ids of all levels will be stored, and not only the finest
     */
    public record Options(double gamma, int maxRounds, long seed, int sizeLimit, double minGain, boolean keepsLists) {
        public static final int NO_LIMIT = Integer.MAX_VALUE;
        public static final double MIN_GAIN = 1e-3;

        public static Options flat(double gamma, int maxRounds, long seed) {
            return new Options(gamma, maxRounds, seed, NO_LIMIT, MIN_GAIN, false);
        }

        Options withoutLimit() {
            return new Options(gamma, maxRounds, seed, NO_LIMIT, minGain, keepsLists);
        }

        Options withoutRearranging() {
            return new Options(gamma, maxRounds, seed, sizeLimit, Double.POSITIVE_INFINITY, keepsLists);
        }
    }

    /** The start of a run of ids that are none of these, and not negative. */
    public static long firstIdAfter(LongStream ids) {
        return 1 + ids.filter(id -> id >= 0 && id < HIGHEST_FOLLOWED_ID).max().orElse(-1);
    }

    /** Finest first. */
    public long[] idsOf(int node) {
        return lists[finest[node]];
    }
}
