package spectral.community;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Goes down each node's list of seeds as its communities are divided. It follows the ids and not their depth, so a
 * community that has moved to another parent, or to another level, still starts as it was. Threads may work on
 * different nodes.
 */
final class SeedDescent {
    private final SeedLists seeds;
    // How many of each node's seeds, from the coarsest on, are used up.
    private final int[] used;

    SeedDescent(SeedLists seeds, int nodeCount) {
        this.seeds = seeds;
        used = new int[nodeCount];
    }

    /**
     * The seeds for dividing these nodes, numbered from 0, or null if there are none. A seed is passed over if most of
     * its nodes are elsewhere, or if it is the community that {@code mustDivide} itself.
     */
    int @Nullable [] start(int[] nodes, boolean mustDivide) {
        Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
        for (boolean passed = !seeds.isEmpty(); passed; ) {
            count(nodes, counts);
            passed = false;
            for (int node : nodes) {
                int seed = next(node);
                int here = counts.get(seed);
                if (seed != Division.NO_SEED
                        && (2 * here < seeds.size(seed)
                                || (mustDivide && counts.size() == 1 && 2 * here > nodes.length))) {
                    used[node]++;
                    passed = true;
                }
            }
        }
        if (counts.isEmpty()) {
            return null;
        }
        Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
        return Arrays.stream(nodes)
                .map(this::next)
                .map(seed -> seed == Division.NO_SEED ? seed : numbers.computeIfAbsent(seed, any -> numbers.size()))
                .toArray();
    }

    /** For a new community: it goes on from the seed that most of its nodes have, which is thereby used up. */
    void enter(int[] nodes) {
        Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
        count(nodes, counts);
        for (int node : nodes) {
            used[node] += 2 * counts.get(next(node)) > nodes.length ? 1 : 0;
        }
    }

    private void count(int[] nodes, Int2IntOpenHashMap counts) {
        counts.clear();
        for (int node : nodes) {
            counts.addTo(next(node), 1);
        }
        counts.remove(Division.NO_SEED);
    }

    private int next(int node) {
        int[] list = seeds.seeds(seeds.listOf(node));
        return used[node] < list.length ? list[list.length - 1 - used[node]] : Division.NO_SEED;
    }
}
