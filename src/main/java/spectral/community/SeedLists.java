package spectral.community;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Each node's earlier communities, finest first. A single id is a list of one, and a node with no seed has an empty list. */
public final class SeedLists {
    private final boolean nested;
    // Nodes with equal lists share one.
    private final int[] listOf;
    private final long[][] lists;
    // The distinct ids in ascending order. A seed's number is its place here.
    private final long[] ids;
    private final int[][] numbered;
    private final int[] sizes;

    /** {@code nested} says whether they were given as lists. */
    public SeedLists(int nodeCount, IntFunction<long[]> seeds, boolean nested) {
        this.nested = nested;
        Map<LongList, Integer> places = new LinkedHashMap<>();
        listOf = new int[nodeCount];
        Arrays.setAll(
                listOf, node -> places.computeIfAbsent(LongArrayList.wrap(seeds.apply(node)), list -> places.size()));
        lists = places.keySet().stream().map(LongList::toLongArray).toArray(long[][]::new);
        ids = Stream.of(lists).flatMapToLong(LongStream::of).sorted().distinct().toArray();
        numbered = Stream.of(lists)
                .map(list -> LongStream.of(list)
                        .mapToInt(id -> Arrays.binarySearch(ids, id))
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
        sizes = new int[ids.length];
        for (int list : listOf) {
            for (int seed : numbered[list]) {
                sizes[seed]++;
            }
        }
    }

    public static SeedLists none(int nodeCount) {
        return of(new long[nodeCount], new BitSet());
    }

    /** One id for each node that is {@code given}. */
    public static SeedLists of(long[] ids, BitSet given) {
        return new SeedLists(
                ids.length, node -> given.get(node) ? new long[] {ids[node]} : LongArrays.EMPTY_ARRAY, false);
    }

    boolean isEmpty() {
        return ids.length == 0;
    }

    public boolean isNested() {
        return nested;
    }

    /** As the node has them. */
    public long[] idsOf(int node) {
        return lists[listOf[node]];
    }

    public boolean contains(long id) {
        return Arrays.binarySearch(ids, id) >= 0;
    }

    /** Of the distinct ids. */
    int count() {
        return ids.length;
    }

    long id(int seed) {
        return ids[seed];
    }

    /** How many nodes have it. */
    int size(int seed) {
        return sizes[seed];
    }

    int listOf(int node) {
        return listOf[node];
    }

    /** As it was given. */
    long[] ids(int list) {
        return lists[list];
    }

    /** With no repeats. */
    int[] seeds(int list) {
        return numbered[list];
    }
}
