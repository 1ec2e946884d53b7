package spectral.analysis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;

/**
 * Communities polished against a whole graph. Each round moves single nodes for a few passes, and then whole communities,
 * which merges them. Only a step that raises modularity is taken. It never splits a community but node by node.
 *
 * @param ids each node's community: one that survives has its seed's id, and a new one has an id that no seed has
 */
public record Refinement(
        long[] ids, double seedModularity, double modularity, long communityCount, long nodesMoved, int rounds) {
    private static final int PASSES_PER_ROUND = 4;
    private static final int NODES_PER_STRAGGLER = 200;
    // The tolerance that Leiden in GDS defaults to.
    private static final double LEAST_GAIN_PER_ROUND = 1e-4;

    /** A node that is not {@code given} starts alone. */
    public record Seeds(long[] ids, BitSet given) {}

    /** {@code gamma} is the resolution. */
    public record Options(double gamma, int maxRounds, long seed) {}

    public static Refinement of(Job job, Graph graph, Seeds seeds, Options options) {
        try (Job scratch = job.scope()) {
            return of(scratch, new EdgeTies(scratch, graph), graph.degrees(), seeds, options);
        }
    }

    public static Refinement of(Job job, Cooccurrence graph, Seeds seeds, Options options) {
        try (Job scratch = job.scope()) {
            return of(
                    scratch, new GroupTies(scratch, graph.stars(), graph.nodeCount()), graph.degrees(), seeds, options);
        }
    }

    private static Refinement of(Job job, Ties ties, double[] degrees, Seeds seeds, Options options) {
        CommunityIds ids = new CommunityIds(seeds);
        int[] best = ids.start();
        double first = modularity(job, ties, degrees, best, options.gamma);
        double reached = first;
        int rounds = 0;
        for (boolean more = true; more && rounds < options.maxRounds; rounds++) {
            job.progress().report("refining", rounds / (rounds + 2.0));
            int[] communities = best.clone();
            long seed = Hashing.hash(options.seed, rounds);
            int stillMoving =
                    new LocalMoves(ties, degrees, options.gamma, communities).run(job, PASSES_PER_ROUND, seed);
            boolean merged = merge(job, ties, degrees, communities, ids, options.gamma, seed);
            double found = modularity(job, ties, degrees, communities, options.gamma);
            more = found - reached > LEAST_GAIN_PER_ROUND
                    && (merged || stillMoving > degrees.length / NODES_PER_STRAGGLER);
            if (found > reached) {
                best = communities;
                reached = found;
            }
        }
        int[] start = ids.start();
        int[] end = best;
        return new Refinement(
                ids.of(end),
                first,
                reached,
                Arrays.stream(end).distinct().count(),
                IntStream.range(0, end.length)
                        .filter(node -> start[node] != end[node])
                        .count(),
                rounds);
    }

    /** Returns whether any communities were joined. */
    private static boolean merge(
            Job job, Ties ties, double[] degrees, int[] communities, CommunityIds ids, double gamma, long seed) {
        int[] present = Arrays.stream(communities).sorted().distinct().toArray();
        int[] units = Arrays.stream(communities)
                .map(community -> Arrays.binarySearch(present, community))
                .toArray();
        double[] volumes = sums(degrees, units, present.length);
        int[] unions = IntStream.range(0, present.length).toArray();
        try (Job scratch = job.scope()) {
            new LocalMoves(ties.merged(scratch, units, present.length), volumes, gamma, unions)
                    .run(scratch, PASSES_PER_ROUND, seed);
        }
        // A union is named after its largest part that had a seed.
        int[] heirs = new int[2 * present.length];
        Arrays.fill(heirs, -1);
        Comparator<Integer> claim = Comparator.<Integer, Boolean>comparing(unit -> ids.isSeeded(present[unit]))
                .thenComparingDouble(unit -> volumes[unit]);
        for (int unit = 0; unit < present.length; unit++) {
            int heir = heirs[unions[unit]];
            heirs[unions[unit]] = heir < 0 || claim.compare(unit, heir) > 0 ? unit : heir;
        }
        Arrays.setAll(communities, node -> present[heirs[unions[units[node]]]]);
        return Arrays.stream(unions).distinct().count() < unions.length;
    }

    private static double modularity(Job job, Ties ties, double[] degrees, int[] communities, double gamma) {
        double volume = Arrays.stream(degrees).sum();
        if (volume == 0) {
            return 0;
        }
        double expected = Arrays.stream(sums(degrees, communities, 2 * degrees.length))
                .map(total -> total / volume * (total / volume))
                .sum();
        return 1 - 2 * ties.between(job, communities, new Tallies(2 * degrees.length)) / volume - gamma * expected;
    }

    private static double[] sums(double[] degrees, int[] communities, int count) {
        double[] sums = new double[count];
        for (int node = 0; node < degrees.length; node++) {
            sums[communities[node]] += degrees[node];
        }
        return sums;
    }
}
