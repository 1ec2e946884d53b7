package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import spectral.graph.Job;

/** Moves each unit in turn to the community where modularity gains most. */
final class LocalMoves {
    // A smaller gain, as a share of the unit's volume, may be rounding.
    private static final double LEAST_GAIN = 1e-10;

    // A unit whose community leads by this share of its volume is left there for the later passes. It only saves time.
    private static final double FIRM_LEAD = 0.3;

    private static final int UNITS_PER_STRAGGLER = 500;

    private final BitSet firm = new BitSet();
    private final Level level;
    private final double[] volumes;
    private final double costPerVolume;
    private final int[] communities;
    private final double[] totals;
    private final int[] sizes;
    private final Tallies weights;

    /** Communities are numbered below twice the units: the upper half is for units that are better off alone. */
    LocalMoves(Level level, double[] volumes, double gamma, int[] communities) {
        this.level = level;
        this.volumes = volumes;
        this.communities = communities;
        costPerVolume = gamma / Arrays.stream(volumes).sum();
        totals = new double[2 * volumes.length];
        sizes = new int[totals.length];
        weights = new Tallies(totals.length);
    }

    /** Changes the communities that it was given. */
    void run(Job job, int mostPasses, long seed) {
        int[] order = shuffled(seed);
        for (int pass = 0, moved = order.length;
                pass < mostPasses && moved > order.length / UNITS_PER_STRAGGLER;
                pass++) {
            beginPass(job);
            moved = 0;
            for (int unit : order) {
                job.tick((long) unit << 6);
                moved += !firm.get(unit) && move(unit, other -> true) ? 1 : 0;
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
        return IntArrays.shuffle(IntStream.range(0, volumes.length).toArray(), new Random(seed));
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

    private boolean move(int unit, IntPredicate allowed) {
        int own = communities[unit];
        double price = costPerVolume * volumes[unit];
        level.tally(unit, communities, other -> price * totals[other], weights);
        int best = own;
        double most = weights.sum(own)
                - price * (sizes[own] == 1 ? 0 : totals[own] - volumes[unit])
                + LEAST_GAIN * volumes[unit];
        double second = 0;
        if (most < 0 && sizes[volumes.length + unit] == 0) {
            best = volumes.length + unit;
            most = 0;
        }
        for (int i = 0; i < weights.size(); i++) {
            int other = weights.community(i);
            double gain = weights.sum(other) - price * totals[other];
            if (other != own && sizes[other] > 0 && allowed.test(other)) {
                second = Math.max(second, Math.min(most, gain));
                best = gain > most ? other : best;
                most = Math.max(most, gain);
            }
        }
        firm.set(unit, most - second > FIRM_LEAD * volumes[unit]);
        weights.clear();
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
}
