package spectral.community;

import java.util.Arrays;
import java.util.function.IntPredicate;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.graph.SparseSums;

/**
 * One iteration of the Leiden method of Traag, Waltman and van Eck, with greedy choices in a seeded order. It moves
 * single units, cuts each community into connected parts, makes those the units of the next level, and so on. A part
 * can leave its community there, which is how a community splits. No step lowers modularity, and a last one makes every
 * community connected. The time is near-linear in the stored graph.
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
        Partitions.renumber(communities);
    }

    /** The rest of the iteration. */
    int[] moveParts(Job job, int[] start, long seed) {
        int[] unitOf = Partitions.singletons(start.length);
        int[] communities = start.clone();
        try (Job scratch = job.scope()) {
            Level level = graph;
            double[] sizes = volumes;
            // The highest level whose units are known to be connected, where pieces are quickest to find.
            Level connected = graph;
            int[] connectedUnitOf = unitOf.clone();
            for (int depth = 1; Partitions.renumber(communities) < communities.length; depth++) {
                int[] parts = parts(job, level, sizes, communities, Hashing.hash(seed, 2L * depth + 1));
                int count = Partitions.renumber(parts);
                boolean staysConnected = level.equals(connected);
                if (count == parts.length || count > Math.max(LEAST_UNITS_IF_LARGE, LEAST_SHRINKING * parts.length)) {
                    System.arraycopy(communities, 0, parts, 0, parts.length);
                    count = Partitions.count(parts);
                    staysConnected = false;
                }
                int[] ofParts = new int[count];
                for (int unit = 0; unit < parts.length; unit++) {
                    ofParts[parts[unit]] = communities[unit];
                }
                Arrays.setAll(unitOf, node -> parts[unitOf[node]]);
                level = level.merged(scratch, parts, count);
                sizes = Partitions.sums(sizes, parts, count);
                communities = ofParts;
                if (staysConnected) {
                    connected = level;
                    connectedUnitOf = unitOf.clone();
                }
                new LocalMoves(level, sizes, gamma, communities)
                        .run(job, PASSES_PER_LEVEL, Hashing.hash(seed, 2L * depth));
            }
            int[] found = new int[Partitions.count(connectedUnitOf)];
            for (int node = 0; node < unitOf.length; node++) {
                found[connectedUnitOf[node]] = communities[unitOf[node]];
            }
            int[] pieces = Arrays.stream(connectedUnitOf)
                    .map(connected.pieces(job, found)::find)
                    .toArray();
            Partitions.renumber(pieces);
            return pieces;
        }
    }

    int[] iterate(Job job, int[] start, long seed) {
        int[] communities = start.clone();
        moveNodes(job, communities, seed);
        return moveParts(job, communities, seed);
    }

    /** The connected pieces of these communities. */
    int[] pieces(Job job, int[] communities) {
        int[] pieces = new int[communities.length];
        Arrays.setAll(pieces, graph.pieces(job, communities)::find);
        Partitions.renumber(pieces);
        return pieces;
    }

    double modularity(Job job, int[] communities) {
        return cut(job, communities).modularity(gamma);
    }

    Cut cut(Job job, int[] communities) {
        double volume = Arrays.stream(volumes).sum();
        if (volume == 0) {
            return new Cut(1, 1);
        }
        double expected = 0;
        double earlier = 0;
        for (double total : Partitions.sums(volumes, communities, volumes.length)) {
            expected += 2 * earlier * (total / volume);
            earlier += total / volume;
        }
        return new Cut(2 * graph.between(job, communities, new SparseSums(volumes.length)) / volume, expected);
    }

    /** The share of all weight that lies between communities, and what that would be if the edges were drawn at random. */
    record Cut(double share, double expected) {
        double modularity(double gamma) {
            return 1 - share - gamma * (1 - expected);
        }

        /** How much higher the modularity is than that of one community. */
        double gainOverWhole(double gamma) {
            return gamma * expected - share;
        }
    }

    /** Each is connected, and lies within one community. */
    private int[] parts(Job job, Level level, double[] sizes, int[] communities, long seed) {
        int[] lanes = lanes(Partitions.sums(sizes, communities, sizes.length));
        int[][] byLane = new int[LANES][];
        job.forEach(LANES, lane -> {
            IntPredicate own = community -> lanes[community] == lane;
            byLane[lane] = Partitions.singletons(sizes.length);
            try (Job scratch = job.scope()) {
                new LocalMoves(level.within(scratch, communities, own), sizes, gamma, byLane[lane])
                        .joinLoneUnits(job, communities, own, seed);
            }
        });
        int[] parts = new int[sizes.length];
        Arrays.setAll(parts, unit -> byLane[lanes[communities[unit]]][unit]);
        return parts;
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
}
