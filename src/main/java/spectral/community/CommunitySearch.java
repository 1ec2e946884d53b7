package spectral.community;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Partitions;
import spectral.operator.WithEquivalent;

/**
 * Finds communities of high modularity by iterations of {@link Leiden}, from seeds or from nothing. Modularity never
 * falls, and every community is connected; how near the best it comes is only measured. It holds the graph's edges a
 * second time, in the job's arena.
 */
public final class CommunitySearch {
    // Below this, moves from single nodes are exact and quick on the graph itself, as they are on any stored one.
    private static final int LEAST_EDGES_PER_WORK_TO_SAMPLE = 100;
    // Two hierarchies of one graph differ by up to about this much in the modularity of their finest communities, by
    // chance.
    private static final double LEAST_GAIN_TO_START_AFRESH = 0.02;

    // The tolerance that Leiden in GDS defaults to.
    private static final double LEAST_GAIN_TO_POLISH_ON = 1e-4;

    private final Job job;
    private final WithEquivalent graph;
    private final Communities.Options options;
    private final double[] loopVolumes;
    private final double[] volumes;
    private final Leiden leiden;

    /**
     * {@code loops} has each node's self-loop as a true weight, or nothing if there is none. One counts twice in its
     * node's degree.
     */
    public CommunitySearch(Job job, WithEquivalent graph, double[] loops, Communities.Options options) {
        this.job = job;
        this.graph = graph;
        this.options = options;
        volumes = graph.degrees();
        loopVolumes = new double[volumes.length];
        for (int node = 0; node < loops.length; node++) {
            loopVolumes[node] = 2 * Math.scalb(loops[node], -graph.unitExponent());
            volumes[node] += loopVolumes[node];
        }
        leiden = new Leiden(Level.of(job, graph.equivalent(), graph.nodeCount()), volumes, options.gamma());
    }

    /** Nested under the size limit, and unchanged if the seeds are an earlier result on the same graph. */
    public Communities find(SeedLists seeds, FreeIds firstFreeId) {
        boolean singleIds = !seeds.isEmpty() && !seeds.isNested();
        boolean mayBeFinest = singleIds
                && options.sizeLimit() < volumes.length
                && IntStream.range(0, seeds.count()).allMatch(seed -> seeds.size(seed) <= options.sizeLimit());
        Hierarchy tree = mayBeFinest ? aroundFinest(seeds) : hierarchy(seeds, options);
        if (singleIds && !mayBeFinest && !options.keepsLists() && tree.levelCount() > 1) {
            // The next call will know the finest ids alone, and must find nothing better.
            tree = unlessClearlyWorse(tree, hierarchy(SeedLists.none(volumes.length), options));
        }
        return named(tree, seeds, !singleIds || options.keepsLists(), firstFreeId);
    }

    /** One level, by iterations that keep every gain, until one gains little. */
    public Communities polish(SeedLists seeds, FreeIds firstFreeId) {
        int[] communities = seeds.isEmpty() ? freshStart(options.seed()) : topLevelOf(seeds);
        int rounds = 0;
        Leiden.Cut cut;
        double gain;
        do {
            job.progress().report("communities", rounds / (rounds + 2.0));
            long seed = Hashing.hash(options.seed(), rounds);
            leiden.moveNodes(job, communities, seed);
            double before = leiden.modularity(job, communities);
            communities = leiden.moveParts(job, communities, seed);
            cut = leiden.cut(job, communities);
            // Single nodes have moved for as long as that gained, so only what the parts gained can give them more.
            gain = cut.modularity(options.gamma()) - before;
        } while (++rounds < options.maxRounds() && gain > LEAST_GAIN_TO_POLISH_ON);
        Hierarchy flat = new Hierarchy.Builder(options, loopVolumes, new SeedDescent(seeds, volumes.length))
                .below(job, leiden.graph(), new Division.Outcome(communities, cut, rounds));
        return named(flat, seeds, false, firstFreeId);
    }

    private Hierarchy hierarchy(SeedLists seeds, Communities.Options rules) {
        SeedDescent descent = new SeedDescent(seeds, volumes.length);
        int[] start = descent.start(Partitions.singletons(volumes.length), false);
        Division division = new Division(leiden.graph(), volumes, rules, false);
        boolean nests = rules.sizeLimit() < volumes.length;
        // A hierarchy must come out the same again, for a caller who has stored only its finest ids.
        long seed = nests ? 0 : rules.seed();
        Job first = job.part(0, nests ? 0.5 : 1);
        Division.Outcome top =
                start == null ? division.afresh(first, freshStart(seed), seed) : division.fromSeeds(first, start);
        return new Hierarchy.Builder(rules, loopVolumes, descent).below(job.part(0.5, 1), leiden.graph(), top);
    }

    /**
     * For seeds that are the finest communities of a hierarchy whose other levels are lost. No gain within a parent can
     * be judged then. So they stay as they are, under new parents, until a fresh hierarchy is clearly better.
     */
    private Hierarchy aroundFinest(SeedLists seeds) {
        Hierarchy fresh = hierarchy(SeedLists.none(volumes.length), options);
        if (fresh.levelCount() == 1) {
            return hierarchy(seeds, options);
        }
        int[] start = Objects.requireNonNull(
                new SeedDescent(seeds, volumes.length).start(Partitions.singletons(volumes.length), false));
        int[] finest = new Division(leiden.graph(), volumes, options, false).repaired(job, start);
        if (Arrays.equals(finest, fresh.finestPartition())) {
            return fresh;
        }
        return unlessClearlyWorse(hierarchy(underParents(finest), options.withoutRearranging()), fresh);
    }

    private Hierarchy unlessClearlyWorse(Hierarchy kept, Hierarchy fresh) {
        double gain = leiden.modularity(job, fresh.finestPartition()) - leiden.modularity(job, kept.finestPartition());
        return gain >= Math.max(options.minGain(), LEAST_GAIN_TO_START_AFRESH) ? fresh : kept;
    }

    /** A parent within the limit would not be divided again, so its parts get none. */
    private SeedLists underParents(int[] finest) {
        int count = Partitions.count(finest);
        int[] parents = new Division(
                        leiden.graph().merged(job, finest, count),
                        Partitions.sums(volumes, finest, count),
                        options.withoutLimit(),
                        false)
                .afresh(job, Partitions.singletons(count), 0)
                .communities();
        int[] sizes =
                Partitions.sizes(Arrays.stream(finest).map(own -> parents[own]).toArray(), count);
        return new SeedLists(
                finest.length,
                node -> sizes[parents[finest[node]]] > options.sizeLimit()
                        ? new long[] {finest[node], (long) count + parents[finest[node]]}
                        : new long[] {finest[node]},
                true);
    }

    private Communities named(Hierarchy tree, SeedLists seeds, boolean allLevels, FreeIds firstFreeId) {
        CommunityIds ids = new CommunityIds(tree, seeds, allLevels, volumes, firstFreeId);
        int[] given = topLevelOf(seeds);
        double reached = tree.top().cut().modularity(options.gamma());
        double first = Arrays.equals(given, tree.top().communities()) ? reached : leiden.modularity(job, given);
        return new Communities(
                tree.finest(),
                ids.lists(),
                first,
                // With one level, only rounding can make it less.
                tree.levelCount() == 1 && first - reached < 1e-12 ? Math.max(first, reached) : reached,
                ids.finestCount(),
                ids.countMoved(),
                tree.top().rounds(),
                tree.levelCount(),
                ids.changed());
    }

    /** A node with no seed is alone. */
    private int[] topLevelOf(SeedLists seeds) {
        Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
        int[] top = new int[volumes.length];
        Arrays.setAll(top, node -> {
            int[] list = seeds.seeds(seeds.listOf(node));
            return list.length == 0
                    ? Division.NO_SEED
                    : numbers.computeIfAbsent(list[list.length - 1], any -> numbers.size());
        });
        return Division.withNewUnitsAlone(top);
    }

    /**
     * A sparsifier has nearly the graph's cuts, so where the pairs are very many its communities are a good start, and
     * far quicker to find.
     */
    private int[] freshStart(long seed) {
        int[] alone = Partitions.singletons(volumes.length);
        if (graph.edgeCount() <= LEAST_EDGES_PER_WORK_TO_SAMPLE * graph.workPerPass()) {
            return alone;
        }
        try (Job scratch = job.part(0, 0.3).scope()) {
            Graph sparse = Objects.requireNonNull(graph.approximation(scratch, seed));
            return new Leiden(Level.of(scratch, sparse, sparse.nodeCount()), volumes, options.gamma())
                    .iterate(job, alone, Hashing.derive(seed, "start"));
        }
    }
}
