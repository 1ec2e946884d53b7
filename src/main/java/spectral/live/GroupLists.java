package spectral.live;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * The memberships of each group, each with two values, so that one can be drawn in proportion to either in logarithmic time. A group has a
 * block whose size is a power of two, with a binary tree of sums that are always added afresh. It lives in the given arena.
 */
final class GroupLists {
    static final int FACTOR = 0;
    static final int PULL = 1;

    private final LongArray starts;
    private final IntArray capacities;
    private final IntArray sizes;
    // For each membership, its place in its group plus one, or 0.
    private final IntArray places;
    private final IntArray memberships;
    private final DoubleArray trees;
    private final Int2ObjectOpenHashMap<LongArrayList> freeBlocks = new Int2ObjectOpenHashMap<>();
    private long used;

    GroupLists(Arena arena) {
        starts = arena.longs(0);
        capacities = arena.ints(0);
        sizes = arena.ints(0);
        places = arena.ints(0);
        memberships = arena.ints(0);
        trees = arena.doubles(0);
    }

    int size(int group) {
        return group < sizes.length() ? sizes.get(group) : 0;
    }

    int membershipAt(int group, int place) {
        return memberships.get(starts.get(group) + place);
    }

    /** 0 for one that is not listed. */
    double value(int group, int membership, int column) {
        int place = membership < places.length() ? places.get(membership) - 1 : -1;
        return place < 0 ? 0 : trees.get(at(group, capacities.get(group) + place) + column);
    }

    double total(int group, int column) {
        return size(group) == 0 ? 0 : trees.get(at(group, 1) + column);
    }

    /** The total must be positive. */
    int draw(int group, int column, double uniform) {
        double point = uniform * total(group, column);
        int branch = 1;
        while (branch < capacities.get(group)) {
            double left = trees.get(at(group, 2 * branch) + column);
            boolean right = point >= left && trees.get(at(group, 2 * branch + 1) + column) > 0;
            point -= right ? left : 0;
            branch = 2 * branch + (right ? 1 : 0);
        }
        return membershipAt(group, branch - capacities.get(group));
    }

    /** It must not be listed. */
    void add(int group, int membership, double factor, double pull) {
        starts.growTo(group + 1L);
        capacities.growTo(group + 1L);
        sizes.growTo(group + 1L);
        places.growTo(membership + 1L);
        if (sizes.get(group) == capacities.get(group)) {
            enlarge(group);
        }
        sizes.set(group, sizes.get(group) + 1);
        put(group, sizes.get(group) - 1, membership, factor, pull);
    }

    /** It must be listed. */
    void remove(int group, int membership) {
        int lastPlace = sizes.get(group) - 1;
        int last = membershipAt(group, lastPlace);
        if (last != membership) {
            put(group, places.get(membership) - 1, last, value(group, last, FACTOR), value(group, last, PULL));
        }
        put(group, lastPlace, membership, 0, 0);
        places.set(membership, 0);
        sizes.set(group, lastPlace);
    }

    private long at(int group, int branch) {
        return 4 * starts.get(group) + 2L * branch;
    }

    private void put(int group, int place, int membership, double factor, double pull) {
        memberships.set(starts.get(group) + place, membership);
        places.set(membership, place + 1);
        int leaf = capacities.get(group) + place;
        trees.set(at(group, leaf) + FACTOR, factor);
        trees.set(at(group, leaf) + PULL, pull);
        for (int branch = leaf / 2; branch > 0; branch /= 2) {
            addUp(at(group, 0), branch);
        }
    }

    private void addUp(long tree, int branch) {
        for (int column = FACTOR; column <= PULL; column++) {
            long left = tree + 4L * branch + column;
            trees.set(tree + 2L * branch + column, trees.get(left) + trees.get(left + 2));
        }
    }

    private void enlarge(int group) {
        int size = capacities.get(group);
        int capacity = Math.max(2, 2 * size);
        long old = starts.get(group);
        long start = takeBlock(capacity);
        for (int place = 0; place < size; place++) {
            memberships.set(start + place, memberships.get(old + place));
        }
        for (long leaf = 0; leaf < 2L * capacity; leaf++) {
            trees.set(4 * start + 2L * capacity + leaf, leaf < 2L * size ? trees.get(4 * old + 2L * size + leaf) : 0);
        }
        for (int branch = capacity - 1; branch > 0; branch--) {
            addUp(4 * start, branch);
        }
        if (size > 0) {
            freeBlocksOf(size).add(old);
        }
        starts.set(group, start);
        capacities.set(group, capacity);
    }

    private long takeBlock(int capacity) {
        if (!freeBlocksOf(capacity).isEmpty()) {
            return freeBlocksOf(capacity).popLong();
        }
        used += capacity;
        memberships.growTo(used);
        trees.growTo(4 * used);
        return used - capacity;
    }

    private LongArrayList freeBlocksOf(int capacity) {
        return freeBlocks.computeIfAbsent(capacity, (int unused) -> new LongArrayList());
    }
}
