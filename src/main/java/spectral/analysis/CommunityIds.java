package spectral.analysis;

import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import spectral.graph.Hashing;

/** Turns seeds' ids into numbers below the count of nodes, and numbers back into ids. */
final class CommunityIds {
    private final Refinement.Seeds seeds;
    private final long[] given;

    CommunityIds(Refinement.Seeds seeds) {
        this.seeds = seeds;
        given = seeds.given().stream()
                .mapToLong(node -> seeds.ids()[node])
                .sorted()
                .distinct()
                .toArray();
    }

    int[] start() {
        int[] communities = new int[seeds.ids().length];
        int next = given.length;
        for (int node = 0; node < communities.length; node++) {
            communities[node] = seeds.given().get(node) ? Arrays.binarySearch(given, seeds.ids()[node]) : next++;
        }
        return communities;
    }

    /**
     * A seed's id goes to the community that has the most of its volume, and a community takes the id that most of its own volume had. The
     * others get new ids, from the one that {@code firstFree} gives.
     */
    long[] of(int[] communities, double[] volumes, LongSupplier firstFree) {
        int[] start = start();
        Long2DoubleOpenHashMap overlaps = new Long2DoubleOpenHashMap();
        seeds.given().stream()
                .forEach(node -> overlaps.addTo(Hashing.pair(communities[node], start[node]), volumes[node]));
        long[] pairs = overlaps.keySet().toLongArray();
        Arrays.sort(pairs);
        LongArrays.mergeSort(pairs, (a, b) -> Double.compare(overlaps.get(b), overlaps.get(a)));
        long[] ids = new long[Arrays.stream(communities).max().orElse(-1) + 1];
        BitSet named = new BitSet();
        BitSet taken = new BitSet();
        for (long pair : pairs) {
            if (!named.get((int) (pair >>> 32)) && !taken.get((int) pair)) {
                ids[(int) (pair >>> 32)] = given[(int) pair];
                named.set((int) (pair >>> 32));
                taken.set((int) pair);
            }
        }
        long next = named.cardinality() < ids.length
                ? Math.max(Communities.firstIdAfter(Arrays.stream(given)), firstFree.getAsLong())
                : 0;
        for (int community = named.nextClearBit(0);
                community < ids.length;
                community = named.nextClearBit(community + 1)) {
            ids[community] = next++;
        }
        return Arrays.stream(communities).mapToLong(community -> ids[community]).toArray();
    }

    /** Those with a seed whose id has changed, and those without one that are no longer alone. */
    long countMoved(int[] communities, long[] ids) {
        int[] sizes = new int[communities.length];
        Arrays.stream(communities).forEach(community -> sizes[community]++);
        return IntStream.range(0, ids.length)
                .filter(node -> seeds.given().get(node) ? ids[node] != seeds.ids()[node] : sizes[communities[node]] > 1)
                .count();
    }
}
