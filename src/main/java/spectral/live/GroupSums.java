package spectral.live;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * Two values for each membership of the {@link SampledEdges}, so that one of a group's can be drawn in proportion to either in
 * logarithmic time. A group's row is cut into buckets, which are the leaves of a binary tree of sums that are always added
 * afresh. It lives in the given arena.
 */
final class GroupSums {
    static final int FACTOR = 0;
    static final int PULL = 1;

    private static final int BUCKET = 16;

    private final Adjacency memberships;
    private final CompactDoubles values;
    // By group: where its tree is, and how many leaves that has, which is a power of two or 0.
    private final LongArray starts;
    private final IntArray leaves;
    private final DoubleArray trees;
    private final Int2ObjectOpenHashMap<LongArrayList> freeTrees = new Int2ObjectOpenHashMap<>();
    private long used;

    GroupSums(Arena arena, Adjacency memberships) {
        this.memberships = memberships;
        values = new CompactDoubles(arena);
        starts = arena.longs(0);
        leaves = arena.ints(0);
        trees = arena.doubles(0);
    }

    /** It counts those whose values are 0 too. */
    int size(int group) {
        return memberships.size(2 * group + 1);
    }

    int membershipAt(int group, int place) {
        return memberships.edgeAt(2 * group + 1, place);
    }

    double value(int membership, int column) {
        return values.get(2 * membership + column);
    }

    double total(int group, int column) {
        return leafCount(group) == 0 ? 0 : trees.get(at(group, 1) + column);
    }

    /** The total must be positive. */
    int draw(int group, int column, double uniform) {
        double point = uniform * total(group, column);
        int branch = 1;
        while (branch < leaves.get(group)) {
            double left = trees.get(at(group, 2 * branch) + column);
            boolean right = point >= left && trees.get(at(group, 2 * branch + 1) + column) > 0;
            point -= right ? left : 0;
            branch = 2 * branch + (right ? 1 : 0);
        }
        int from = (branch - leaves.get(group)) * BUCKET;
        int drawn = Adjacency.NONE;
        for (int place = from, to = Math.min(from + BUCKET, size(group)); place < to && point >= 0; place++) {
            int membership = membershipAt(group, place);
            drawn = value(membership, column) > 0 ? membership : drawn;
            point -= value(membership, column);
        }
        return drawn;
    }

    void set(int group, int membership, double factor, double pull) {
        values.set(2 * membership + FACTOR, factor);
        values.set(2 * membership + PULL, pull);
        int bucket = memberships.placeAtSecond(membership) / BUCKET;
        if (bucket >= leafCount(group)) {
            enlarge(group, bucket == 0 ? 1 : 2 * Integer.highestOneBit(bucket));
        }
        recount(group, bucket);
    }

    /** A membership whose values were 0 has left this place of the group's row, and the last one has taken it. */
    void refill(int group, int place) {
        recount(group, place / BUCKET);
        recount(group, size(group) / BUCKET);
    }

    private int leafCount(int group) {
        return group < leaves.length() ? leaves.get(group) : 0;
    }

    /** The root is branch 1. */
    private long at(int group, int branch) {
        return starts.get(group) + 2L * (branch - 1);
    }

    private void recount(int group, int bucket) {
        if (bucket >= leafCount(group)) {
            return;
        }
        double factors = 0;
        double pulls = 0;
        for (int place = bucket * BUCKET, to = Math.min(place + BUCKET, size(group)); place < to; place++) {
            int membership = membershipAt(group, place);
            factors += value(membership, FACTOR);
            pulls += value(membership, PULL);
        }
        int leaf = leaves.get(group) + bucket;
        trees.set(at(group, leaf) + FACTOR, factors);
        trees.set(at(group, leaf) + PULL, pulls);
        for (int branch = leaf / 2; branch > 0; branch /= 2) {
            addUp(group, branch);
        }
    }

    private void addUp(int group, int branch) {
        for (int column = FACTOR; column <= PULL; column++) {
            long left = at(group, 2 * branch) + column;
            trees.set(at(group, branch) + column, trees.get(left) + trees.get(left + 2));
        }
    }

    private void enlarge(int group, int count) {
        starts.growTo(group + 1L);
        leaves.growTo(group + 1L);
        int oldCount = leaves.get(group);
        long oldLeaves = at(group, oldCount);
        long start = takeTree(count);
        if (oldCount > 0) {
            freeTreesOf(oldCount).add(starts.get(group));
        }
        starts.set(group, start);
        leaves.set(group, count);
        for (long sum = 0; sum < 2L * count; sum++) {
            trees.set(at(group, count) + sum, sum < 2L * oldCount ? trees.get(oldLeaves + sum) : 0);
        }
        for (int branch = count - 1; branch > 0; branch--) {
            addUp(group, branch);
        }
    }

    private long takeTree(int leafCount) {
        if (!freeTreesOf(leafCount).isEmpty()) {
            return freeTreesOf(leafCount).popLong();
        }
        long start = used;
        used += 2 * (2L * leafCount - 1);
        trees.growTo(used);
        return start;
    }

    private LongArrayList freeTreesOf(int leafCount) {
        return freeTrees.computeIfAbsent(leafCount, (int unused) -> new LongArrayList());
    }
}
