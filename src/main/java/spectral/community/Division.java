package spectral.community;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.graph.Pairs;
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
    // So that a hierarchy which has drifted far from the best is still renewed.
    private static final int MOST_UPHEAVAL = 20;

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
        return improve(job, withNoneAlone(job, communities), false);
    }

    /** The seeds are numbered below the count of units. */
    Outcome fromSeeds(Job job, int[] seeds) {
        // Under parents that are made up anew for each call, a lone unit would meet new siblings each time.
        boolean parentsLast = options.keepsLists() || Double.isFinite(options.minGain());
        int[] communities = parentsLast ? withNoneAlone(job, repaired(job, seeds)) : repaired(job, seeds);
        return mustDivide && Partitions.count(communities) == 1
                ? afresh(job, Partitions.singletons(seeds.length), 0)
                : improve(job, communities, true);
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
    private Outcome improve(Job job, int[] start, boolean seeded) {
        double leastGain = seeded ? options.minGain() : Math.min(options.minGain(), LAST_GAIN);
        int[] communities = start;
        Leiden.Cut cut = new Leiden(level, volumes, options.gamma()).cut(job, communities);
        int rounds = seeded ? 0 : 1;
        while (rounds < options.maxRounds() && Double.isFinite(leastGain)) {
            job.progress().report("communities", rounds / (rounds + 2.0));
            rounds++;
            double gamma = resolutionFor(cut);
            Leiden leiden = new Leiden(level, volumes, gamma);
            int[] trial = withNoneAlone(job, leiden.iterate(job, communities, Arrays.hashCode(communities)));
            double price = seeded && rounds == 1 ? leastGain * upheaval(communities, trial) : leastGain;
            Leiden.Cut found = Arrays.equals(trial, communities) ? cut : leiden.cut(job, trial);
            if (!(found.gainOverWhole(gamma) - cut.gainOverWhole(gamma) >= Math.max(ROUNDING, price))
                    || (mustDivide && Partitions.count(trial) == 1)) {
                break;
            }
            communities = trial;
            cut = found;
            leastGain = Math.min(options.minGain(), LAST_GAIN);
        }
        return new Outcome(communities, cut, rounds);
    }

    private int[] withNoneAlone(Job job, int[] communities) {
        return new LoneUnits(level, options.sizeLimit()).join(job, communities);
    }

    /** Each community of a stored hierarchy is summarised, so a gain has to pay for all that it changes. */
    private int upheaval(int[] before, int[] after) {
        if (options.sizeLimit() == Communities.Options.NO_LIMIT || !options.keepsLists()) {
            return 1;
        }
        int[] sizesBefore = Partitions.sizes(before, before.length);
        int[] sizesAfter = Partitions.sizes(after, after.length);
        Long2IntOpenHashMap shared = new Long2IntOpenHashMap();
        IntStream.range(0, before.length).forEach(unit -> shared.addTo(Pairs.of(before[unit], after[unit]), 1));
        long kept = shared.keySet()
                .longStream()
                .filter(pair ->
                        shared.get(pair) == Math.max(sizesBefore[Pairs.first(pair)], sizesAfter[Pairs.second(pair)]))
                .count();
        return (int) Math.min(MOST_UPHEAVAL, Partitions.count(before) + Partitions.count(after) - 2 * kept);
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
