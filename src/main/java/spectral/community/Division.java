package spectral.community;

import java.util.Arrays;
import java.util.BitSet;
import spectral.graph.Job;
import spectral.graph.Partitions;

/**
 * Divides one graph into communities that stay still. It ends only at a partition that one more iteration of
 * {@link Leiden} would improve by less than the least gain. That iteration's order depends on the partition alone, so a
 * later call that starts from the result keeps it.
 *
 * @param mustDivide whether it is for a community that is too large. The resolution then rises by half until the parts
 *     are better than the whole
 */
record Division(Level level, double[] volumes, Communities.Options options, boolean mustDivide) {
    static final int NO_SEED = -1;

    // Well below the usual least gain, so that a small change of the graph does not tip the next call over that.
    private static final double LAST_GAIN = 3e-4;
    private static final double ROUNDING = 1e-12;
    private static final double RESOLUTION_STEP = 1.5;
    private static final double LOWEST_RESOLUTION_TO_DIVIDE = 0.01;
    // No cut is above twice what is expected of it.
    private static final double RESOLUTION_THAT_DIVIDES = 2;
    private static final int PASSES_TO_PLACE = 10;

    /** Communities, numbered in the order of their first units. */
    record Outcome(int[] communities, Leiden.Cut cut, int rounds) {}

    /** {@code start} is any partition to begin from. */
    Outcome afresh(Job job, int[] start, long seed) {
        double gamma = firstResolution();
        int[] communities = new Leiden(level, volumes, gamma).iterate(job, start, seed);
        while (mustDivide && Partitions.count(communities) == 1) {
            gamma *= RESOLUTION_STEP;
            communities = new Leiden(level, volumes, gamma).iterate(job, start, seed);
        }
        return improve(job, communities, Math.min(options.minGain(), LAST_GAIN), 1);
    }

    /** The seeds are numbered below the count of units. */
    Outcome fromSeeds(Job job, int[] seeds) {
        int[] communities = repaired(job, seeds);
        return mustDivide && Partitions.count(communities) == 1
                ? afresh(job, Partitions.singletons(seeds.length), 0)
                : improve(job, communities, options.minGain(), 0);
    }

    /** Divides a community that is in pieces, and places each unit that has no seed, or that is a piece by itself. */
    int[] repaired(Job job, int[] seeds) {
        Leiden leiden = new Leiden(level, volumes, firstResolution());
        int[] given = withNewUnitsAlone(seeds);
        int[] communities = leiden.pieces(job, given);
        int[] seedSizes = Partitions.sizes(given, given.length);
        int[] sizes = Partitions.sizes(communities, given.length);
        BitSet loose = new BitSet();
        for (int unit = 0; unit < seeds.length; unit++) {
            loose.set(unit, seeds[unit] == NO_SEED || (sizes[communities[unit]] == 1 && seedSizes[given[unit]] > 1));
        }
        if (loose.isEmpty()) {
            return communities;
        }
        new LocalMoves(level, volumes, leiden.gamma(), communities).runFor(job, loose, PASSES_TO_PLACE, 0);
        Partitions.renumber(communities);
        return leiden.pieces(job, communities);
    }

    static int[] withNewUnitsAlone(int[] seeds) {
        int[] communities = new int[seeds.length];
        Arrays.setAll(communities, unit -> seeds[unit] == NO_SEED ? seeds.length + unit : seeds[unit]);
        Partitions.renumber(communities);
        return communities;
    }

    /** A division that is kept beats the whole at its resolution, so that resolution never rises, and the iterations end. */
    private Outcome improve(Job job, int[] start, double firstGain, int roundsDone) {
        double leastGain = firstGain;
        int[] communities = start;
        Leiden.Cut cut = new Leiden(level, volumes, options.gamma()).cut(job, communities);
        int rounds = roundsDone;
        while (rounds < options.maxRounds() && Double.isFinite(leastGain)) {
            job.progress().report("communities", rounds / (rounds + 2.0));
            rounds++;
            double gamma = resolutionFor(cut);
            Leiden leiden = new Leiden(level, volumes, gamma);
            int[] trial = leiden.iterate(job, communities, Arrays.hashCode(communities));
            Leiden.Cut found = Arrays.equals(trial, communities) ? cut : leiden.cut(job, trial);
            if (!(found.gainOverWhole(gamma) - cut.gainOverWhole(gamma) >= Math.max(ROUNDING, leastGain))
                    || (mustDivide && Partitions.count(trial) == 1)) {
                break;
            }
            communities = trial;
            cut = found;
            leastGain = Math.min(options.minGain(), LAST_GAIN);
        }
        return new Outcome(communities, cut, rounds);
    }

    private double resolutionFor(Leiden.Cut cut) {
        double gamma = firstResolution();
        while (mustDivide && gamma <= RESOLUTION_THAT_DIVIDES && cut.gainOverWhole(gamma) <= 0) {
            gamma *= RESOLUTION_STEP;
        }
        return gamma;
    }

    private double firstResolution() {
        return mustDivide ? Math.max(LOWEST_RESOLUTION_TO_DIVIDE, options.gamma()) : options.gamma();
    }
}
