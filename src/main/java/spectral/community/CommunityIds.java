package spectral.community;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import spectral.graph.Pairs;
import spectral.graph.Partitions;

/**
 * Names the communities of a hierarchy. The pairs of a community and a seed are taken best first, and each community
 * keeps at most one seed's id. The others get new ids.
 */
final class CommunityIds {
    private static final int NEW = -1;

    private final Hierarchy tree;
    private final SeedLists seeds;
    private final boolean namesAllLevels;
    private final BitSet isParent = new BitSet();
    // By finest community and list of seeds, and by any community and seed: how many nodes have both.
    private final Long2IntOpenHashMap kinds = new Long2IntOpenHashMap();
    private final Long2IntOpenHashMap shared = new Long2IntOpenHashMap();
    private final int[] seedOf;
    private final long[] ids;

    CommunityIds(Hierarchy tree, SeedLists seeds, boolean namesAllLevels, double[] volumes, FreeIds firstFree) {
        this.tree = tree;
        this.seeds = seeds;
        this.namesAllLevels = namesAllLevels;
        Arrays.stream(tree.parents()).filter(parent -> parent != Hierarchy.ROOT).forEach(isParent::set);
        for (int node = 0; node < volumes.length && !seeds.isEmpty(); node++) {
            kinds.addTo(Pairs.of(tree.finest()[node], seeds.listOf(node)), 1);
        }
        kinds.long2IntEntrySet()
                .fastForEach(kind -> named(high(kind.getLongKey())).forEach(community -> {
                    for (int seed : seeds.seeds((int) kind.getLongKey())) {
                        shared.addTo(Pairs.of(community, seed), kind.getIntValue());
                    }
                }));
        seedOf = match(
                seeds.isNested() || (namesAllLevels && tree.levelCount() > 1) ? this::jaccard : sharedVolumes(volumes),
                firstFree);
        ids = new long[seedOf.length];
        Arrays.setAll(ids, community -> seedOf[community] == NEW ? 0 : seeds.id(seedOf[community]));
        int[] unnamed = allNamed().filter(community -> seedOf[community] == NEW).toArray();
        long first = unnamed.length == 0
                ? 0
                : Math.max(
                        Communities.firstIdAfter(
                                IntStream.range(0, seeds.count()).mapToLong(seeds::id)),
                        firstFree.first());
        IntStream.range(0, unnamed.length).forEach(rank -> ids[unnamed[rank]] = first + rank);
    }

    /** For each finest community its ids, finest first. */
    long[][] lists() {
        long[][] lists = new long[ids.length][];
        Arrays.setAll(lists, community -> isParent.get(community) ? LongArrays.EMPTY_ARRAY : listOf(community));
        return lists;
    }

    long finestCount() {
        return ids.length - isParent.cardinality();
    }

    /**
     * In ascending order: those whose members differ from their seed's, and those that were out of place in a list of
     * the right ids.
     */
    long[] changed() {
        LongSet changed = new LongOpenHashSet();
        IntStream.range(0, seeds.count()).forEach(seed -> changed.add(seeds.id(seed)));
        allNamed().forEach(community -> {
            if (seedOf[community] != NEW && jaccard(Pairs.of(community, seedOf[community])) == 1) {
                changed.remove(ids[community]);
            } else {
                changed.add(ids[community]);
            }
        });
        kinds.keySet().forEach((long kind) -> {
            long[] before = seeds.ids((int) kind);
            long[] after = listOf(high(kind));
            if (!Arrays.equals(before, after) && LongOpenHashSet.of(before).equals(LongOpenHashSet.of(after))) {
                IntStream.range(0, before.length)
                        .filter(at -> at >= after.length || before[at] != after[at])
                        .forEach(at -> changed.add(before[at]));
            }
        });
        return changed.longStream().sorted().toArray();
    }

    /** Those with a seed whose finest id has changed, and those without one that are no longer alone. */
    long countMoved() {
        return IntStream.range(0, tree.finest().length)
                .filter(node -> {
                    long[] before = seeds.ids(seeds.listOf(node));
                    int community = tree.finest()[node];
                    return before.length > 0 ? ids[community] != before[0] : tree.sizes()[community] > 1;
                })
                .count();
    }

    private int[] match(LongToDoubleFunction likeness, FreeIds free) {
        long[] pairs = shared.keySet().toLongArray();
        Arrays.sort(pairs);
        double[] scores = Arrays.stream(pairs).mapToDouble(likeness).toArray();
        int[] order = Partitions.singletons(pairs.length);
        IntArrays.mergeSort(order, (a, b) -> Double.compare(scores[b], scores[a]));
        int[] matched = new int[tree.parents().length];
        Arrays.fill(matched, NEW);
        BitSet taken = new BitSet();
        IntStream.range(0, seeds.count())
                .filter(seed -> free.isTaken(seeds.id(seed)))
                .forEach(taken::set);
        for (int place : order) {
            if (matched[high(pairs[place])] == NEW && !taken.get((int) pairs[place])) {
                matched[high(pairs[place])] = (int) pairs[place];
                taken.set((int) pairs[place]);
            }
        }
        return matched;
    }

    /** Between levels it takes a relative measure, since a parent shares as much with its part's seed as that part does. */
    private double jaccard(long pair) {
        return shared.get(pair)
                / ((double) tree.sizes()[high(pair)] + seeds.size(Pairs.second(pair)) - shared.get(pair));
    }

    private LongToDoubleFunction sharedVolumes(double[] volumes) {
        Long2DoubleOpenHashMap sums = new Long2DoubleOpenHashMap();
        for (int node = 0; node < volumes.length; node++) {
            for (int seed : seeds.seeds(seeds.listOf(node))) {
                sums.addTo(Pairs.of(tree.finest()[node], seed), volumes[node]);
            }
        }
        return sums;
    }

    /** The finest come first, so that their new ids do not depend on whether the others have any. */
    private IntStream allNamed() {
        return IntStream.concat(
                IntStream.range(0, tree.parents().length).filter(community -> !isParent.get(community)),
                namesAllLevels ? isParent.stream() : IntStream.empty());
    }

    private IntStream named(int finest) {
        return namesAllLevels ? tree.chain(finest) : IntStream.of(finest);
    }

    private long[] listOf(int finest) {
        return named(finest).mapToLong(community -> ids[community]).toArray();
    }

    private static int high(long pair) {
        return Pairs.first(pair);
    }
}
