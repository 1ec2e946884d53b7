package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.Hashing;
import spectral.graph.Job;

/**
 * One iteration of the Leiden method of Traag, Waltman and van Eck, with greedy choices in a seeded order. It moves single units, cuts each
 * community into connected parts, makes those the units of the next level, and so on. A part can leave its community there, which is how a
 * community splits. No step lowers modularity, and a last one makes every community connected. The time is near-linear in the stored graph.
 */
record Leiden(Level graph, double[] volumes, double gamma) {
    // Communities are cut into parts side by side. The number is fixed, so that the threads do not change the result.
    private static final int LANES = 2;
    private static final int PASSES_PER_LEVEL = 4;
    private static final int PASSES_OVER_NODES = 10;
    // A large level whose parts are nearly all single units is aggregated by its communities, or the levels would
    // hardly shrink.
    private static final int LEAST_UNITS_IF_LARGE = 1000;
    private static final double LEAST_SHRINKING = 0.95;

    /** The first level's moves. Communities are numbered from 0 with no gap, here and below. */
    void moveNodes(Job job, int[] communities, long seed) {
        new LocalMoves(graph, volumes, gamma, communities).run(job, PASSES_OVER_NODES, seed);
        renumber(communities);
    }

    /** The rest of the iteration. */
    int[] moveParts(Job job, int[] start, long seed) {
        int[] unitOf = IntStream.range(0, start.length).toArray();
        int[] communities = start.clone();
        try (Job scratch = job.scope()) {
            Level level = graph;
            double[] sizes = volumes;
            for (int depth = 1; renumber(communities) < communities.length; depth++) {
                int[] parts = parts(job, level, sizes, communities, Hashing.hash(seed, 2L * depth + 1));
                int count = renumber(parts);
                int[] ofParts = new int[count];
                for (int unit = 0; unit < parts.length; unit++) {
                    ofParts[parts[unit]] = communities[unit];
                }
                Arrays.setAll(unitOf, node -> parts[unitOf[node]]);
                level = level.merged(scratch, parts, count);
                sizes = sums(sizes, parts, count);
                communities = ofParts;
                new LocalMoves(level, sizes, gamma, communities)
                        .run(job, PASSES_PER_LEVEL, Hashing.hash(seed, 2L * depth));
            }
        }
        int[] found = Arrays.stream(unitOf)
                .map(IntArrayList.wrap(communities)::getInt)
                .toArray();
        Components pieces = graph.pieces(job, found);
        Arrays.setAll(found, pieces::find);
        renumber(found);
        return found;
    }

    double modularity(Job job, int[] communities) {
        double volume = Arrays.stream(volumes).sum();
        if (volume == 0) {
            return 0;
        }
        double expected = Arrays.stream(sums(volumes, communities, volumes.length))
                .map(total -> total / volume * (total / volume))
                .sum();
        return 1 - 2 * graph.between(job, communities, new Tallies(volumes.length)) / volume - gamma * expected;
    }

    /** Always fewer than the units. */
    private int[] parts(Job job, Level level, double[] sizes, int[] communities, long seed) {
        int[] lanes = lanes(sums(sizes, communities, sizes.length));
        int[][] byLane = new int[LANES][];
        job.forEach(LANES, lane -> {
            IntPredicate own = community -> lanes[community] == lane;
            byLane[lane] = IntStream.range(0, sizes.length).toArray();
            try (Job scratch = job.scope()) {
                new LocalMoves(level.within(scratch, communities, own), sizes, gamma, byLane[lane])
                        .joinLoneUnits(job, communities, own, seed);
            }
        });
        int[] parts = new int[sizes.length];
        Arrays.setAll(parts, unit -> byLane[lanes[communities[unit]]][unit]);
        int count = renumber(parts);
        return count == parts.length || count > Math.max(LEAST_UNITS_IF_LARGE, LEAST_SHRINKING * parts.length)
                ? communities.clone()
                : parts;
    }

    /** Each community goes to the lane that has the least volume so far. */
    private static int[] lanes(double[] volumes) {
        int[] lanes = new int[volumes.length];
        double lead = 0;
        for (int community = 0; community < volumes.length; community++) {
            lanes[community] = lead > 0 ? 1 : 0;
            lead += lead > 0 ? -volumes[community] : volumes[community];
        }
        return lanes;
    }

    /** In the order of their first units. Returns how many there are. */
    static int renumber(int[] communities) {
        int[] numbers = new int[2 * communities.length];
        int count = 0;
        for (int unit = 0; unit < communities.length; unit++) {
            if (numbers[communities[unit]] == 0) {
                numbers[communities[unit]] = ++count;
            }
            communities[unit] = numbers[communities[unit]] - 1;
        }
        return count;
    }

    private static double[] sums(double[] volumes, int[] communities, int count) {
        double[] sums = new double[count];
        for (int unit = 0; unit < volumes.length; unit++) {
            sums[communities[unit]] += volumes[unit];
        }
        return sums;
    }
}
