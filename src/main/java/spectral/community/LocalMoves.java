package spectral.community;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntPredicate;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.graph.SparseSums;

/** Moves each unit in turn to the community where modularity gains most. */
final class LocalMoves {
    // A smaller gain, as a share of the unit's volume, may be rounding.
    private static final double LEAST_GAIN = 1e-10;

    // Where a move cannot tell the neighbours, a unit whose community leads by this share of its volume is left there
    // for the later passes.
    private static final double FIRM_LEAD = 0.3;

    private static final IntPredicate ANY = community -> true;
    private static final int LEAST_UNITS_TO_SCREEN = 1000;
    private static final int MOST_SCREENING_THREADS = 4;
    private static final int UNITS_PER_TURN = 256;
    private static final int UNITS_PER_STRAGGLER = 500;

    // By how much each unit's community is better for it than any other, as far as is known. One with no lead is looked
    // at again.
    private final double[] leads;
    private final Level level;
    private final double[] volumes;
    private final double costPerVolume;
    private final int[] communities;
    private final double[] totals;
    private final int[] sizes;
    private final SparseSums weights;

    /** Communities are numbered below twice the units: the upper half is for units that are better off alone. */
    LocalMoves(Level level, double[] volumes, double gamma, int[] communities) {
        this.level = level;
        this.volumes = volumes;
        this.communities = communities;
        costPerVolume = gamma / Arrays.stream(volumes).sum();
        leads = new double[volumes.length];
        Arrays.fill(leads, -1);
        totals = new double[2 * volumes.length];
        sizes = new int[totals.length];
        weights = new SparseSums(totals.length);
    }

    /** Changes the communities that it was given. */
    void run(Job job, int mostPasses, long seed) {
        int[] order = shuffled(seed);
        for (int pass = 0, moved = order.length;
                pass < mostPasses && moved > order.length / UNITS_PER_STRAGGLER;
                pass++) {
            beginPass(job);
            if (pass == 0 && level.listsNeighbours() && order.length > LEAST_UNITS_TO_SCREEN && isMostlyGrouped()) {
                screen(job);
            }
            moved = 0;
            for (int unit : order) {
                job.tick((long) unit << 6);
                if (leads[unit] < 0 && move(unit, ANY)) {
                    moved++;
                    level.disturb(unit, communities, leads);
                }
            }
        }
    }

    /** The same, but only these units move. */
    void runFor(Job job, BitSet units, int mostPasses, long seed) {
        for (int pass = 0, moved = 1; pass < mostPasses && moved > 0; pass++) {
            beginPass(job);
            moved = 0;
            for (int unit : IntArrays.shuffle(units.stream().toArray(), new Random(seed))) {
                job.tick((long) unit << 6);
                moved += move(unit, ANY) ? 1 : 0;
            }
        }
    }

    /** The Leiden method's refinement: each unit that is still alone may join others within its bounds, so all stay connected. */
    void joinLoneUnits(Job job, int[] bounds, IntPredicate wanted, long seed) {
        beginPass(job);
        for (int unit : shuffled(seed)) {
            job.tick((long) unit << 6);
            if (wanted.test(bounds[unit]) && sizes[communities[unit]] == 1) {
                move(unit, other -> bounds[other] == bounds[unit]);
            }
        }
    }

    private int[] shuffled(long seed) {
        return IntArrays.shuffle(Partitions.singletons(volumes.length), new Random(seed));
    }

    private void beginPass(Job job) {
        Arrays.fill(totals, 0);
        Arrays.fill(sizes, 0);
        for (int unit = 0; unit < volumes.length; unit++) {
            totals[communities[unit]] += volumes[unit];
            sizes[communities[unit]]++;
        }
        level.beginPass(job, communities, weights);
    }

    private boolean isMostlyGrouped() {
        return Arrays.stream(sizes).filter(size -> size > 0).count() < volumes.length / 2;
    }

    /**
     * Finds every lead on several threads, in the order of the rows. Few units of a good partition are then left to
     * look at one by one.
     */
    private void screen(Job job) {
        AtomicInteger next = new AtomicInteger();
        job.forEach(Math.min(MOST_SCREENING_THREADS, job.workers().threads()), thread -> {
            SparseSums own = thread == 0 ? weights : new SparseSums(totals.length);
            for (int from; (from = next.getAndAdd(UNITS_PER_TURN)) < volumes.length; ) {
                job.progress().stopIfCancelled();
                for (int unit = from; unit < Math.min(volumes.length, from + UNITS_PER_TURN); unit++) {
                    if (bestFor(unit, ANY, own) != communities[unit]) {
                        leads[unit] = -1;
                    }
                }
            }
        });
    }

    private boolean move(int unit, IntPredicate allowed) {
        int own = communities[unit];
        int best = bestFor(unit, allowed, weights);
        if (best != own) {
            level.move(unit, own, best);
            totals[own] -= volumes[unit];
            sizes[own]--;
            totals[best] += volumes[unit];
            sizes[best]++;
            communities[unit] = best;
        }
        return best != own;
    }

    /** Also notes that community's lead. */
    private int bestFor(int unit, IntPredicate allowed, SparseSums ties) {
        int own = communities[unit];
        double price = costPerVolume * volumes[unit];
        level.tally(unit, communities, other -> price * totals[other], ties);
        int best = own;
        double most = ties.sum(own)
                - price * (sizes[own] == 1 ? 0 : totals[own] - volumes[unit])
                + LEAST_GAIN * volumes[unit];
        double second = 0;
        if (most < 0 && sizes[volumes.length + unit] == 0) {
            best = volumes.length + unit;
            most = 0;
        }
        for (int i = 0; i < ties.size(); i++) {
            int other = ties.key(i);
            double gain = ties.sum(other) - price * totals[other];
            if ((gain > second || gain > most) && other != own && sizes[other] > 0 && allowed.test(other)) {
                second = Math.max(second, Math.min(most, gain));
                best = gain > most ? other : best;
                most = Math.max(most, gain);
            }
        }
        leads[unit] = most - second - (level.listsNeighbours() ? 0 : FIRM_LEAD * volumes[unit]);
        ties.clear();
        return best;
    }
}
