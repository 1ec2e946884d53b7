package spectral.live;

import java.util.List;
import java.util.function.Consumer;
import spectral.graph.Aggregation;
import spectral.graph.Hashing;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * The weights of the relationships behind each edge that has more than one, in the given arena. An edge's weights are a treap, whose
 * nodes know their subtrees' merged weight. So a change takes logarithmic time, and the result depends on the weights alone: nothing is
 * subtracted, and no rounding stays behind.
 */
final class ParallelWeights {
    // Place 0 is never used, and its merged weight is 0.
    private static final int NONE = 0;

    private final Aggregation aggregation;
    private final Consumer<Runnable> withRoom;
    private final LongMap roots;
    // For a free place, the next free one.
    private final IntArray lefts;
    private final IntArray rights;
    private final IntArray repeats;
    private final DoubleArray weights;
    private final DoubleArray merged;
    private int used = 1;
    private int firstFree = NONE;

    /** Work on one weight. */
    interface Visitor {
        void visit(double weight, int repeats);
    }

    /** {@code withRoom} runs each step that allocates. */
    ParallelWeights(Arena arena, Aggregation aggregation, Consumer<Runnable> withRoom) {
        this.aggregation = aggregation;
        this.withRoom = withRoom;
        roots = new LongMap(arena);
        lefts = arena.ints(0);
        rights = arena.ints(0);
        repeats = arena.ints(0);
        weights = arena.doubles(0);
        merged = arena.doubles(0);
    }

    /** Adds a relationship to an edge that weighs so much, and returns what it weighs then. */
    double add(long edge, double edgeWeight, double weight) {
        if (edgeWeight == 0 || weight == 0) {
            return edgeWeight + weight;
        }
        withRoom.accept(
                () -> List.of(lefts, rights, repeats, weights, merged).forEach(array -> array.growTo(used + 2L)));
        int root = rootOf(edge);
        return setRoot(edge, insert(root == NONE ? insert(NONE, edgeWeight) : root, weight));
    }

    /** The same for taking one away, but NaN if the edge has no such relationship. */
    double remove(long edge, double edgeWeight, double weight) {
        int root = weight == 0 ? NONE : rootOf(edge);
        if (root == NONE) {
            return weight == 0 || weight == edgeWeight ? edgeWeight - weight : Double.NaN;
        }
        int place = root;
        while (place != NONE && weights.get(place) != weight) {
            place = (weight < weights.get(place) ? lefts : rights).get(place);
        }
        return place == NONE ? Double.NaN : setRoot(edge, delete(root, weight));
    }

    /** In ascending order. */
    void forEach(long edge, double edgeWeight, Visitor visitor) {
        int root = rootOf(edge);
        if (root == NONE) {
            visitor.visit(edgeWeight, 1);
        }
        visit(root, visitor);
    }

    private int rootOf(long edge) {
        return roots.size() == 0 ? NONE : (int) Math.max(NONE, roots.get(edge));
    }

    private double setRoot(long edge, int root) {
        if (lefts.get(root) == NONE && rights.get(root) == NONE && repeats.get(root) == 1) {
            roots.remove(edge);
            free(root);
        } else if (root != rootOf(edge)) {
            withRoom.accept(() -> roots.put(edge, root));
        }
        return merged.get(root);
    }

    /** Returns the subtree's new root, here and below. */
    private int insert(int place, double weight) {
        if (place == NONE) {
            int fresh = firstFree == NONE ? used++ : firstFree;
            firstFree = firstFree == NONE ? NONE : lefts.get(fresh);
            lefts.set(fresh, NONE);
            rights.set(fresh, NONE);
            repeats.set(fresh, 1);
            weights.set(fresh, weight);
            return summed(fresh);
        }
        if (weight == weights.get(place)) {
            repeats.set(place, Math.incrementExact(repeats.get(place)));
            return summed(place);
        }
        boolean lower = weight < weights.get(place);
        IntArray near = lower ? lefts : rights;
        IntArray far = lower ? rights : lefts;
        int child = insert(near.get(place), weight);
        if (priority(child) < priority(place)) {
            near.set(place, child);
            return summed(place);
        }
        near.set(place, far.get(child));
        far.set(child, summed(place));
        return summed(child);
    }

    private int delete(int place, double weight) {
        if (weight != weights.get(place)) {
            IntArray side = weight < weights.get(place) ? lefts : rights;
            side.set(place, delete(side.get(place), weight));
        } else if (repeats.get(place) > 1) {
            repeats.set(place, repeats.get(place) - 1);
        } else {
            int joined = join(lefts.get(place), rights.get(place));
            free(place);
            return joined;
        }
        return summed(place);
    }

    private int join(int lower, int higher) {
        if (lower == NONE || higher == NONE) {
            return lower + higher;
        }
        if (priority(lower) > priority(higher)) {
            rights.set(lower, join(rights.get(lower), higher));
            return summed(lower);
        }
        lefts.set(higher, join(lower, lefts.get(higher)));
        return summed(higher);
    }

    private int summed(int place) {
        double higher = merged.get(rights.get(place));
        merged.set(
                place,
                aggregation == Aggregation.SUM
                        ? merged.get(lefts.get(place)) + repeats.get(place) * weights.get(place) + higher
                        : Math.max(weights.get(place), higher));
        return place;
    }

    private long priority(int place) {
        return Hashing.hash(0, Double.doubleToRawLongBits(weights.get(place)));
    }

    private void free(int place) {
        lefts.set(place, firstFree);
        firstFree = place;
    }

    private void visit(int place, Visitor visitor) {
        if (place != NONE) {
            visit(lefts.get(place), visitor);
            visitor.visit(weights.get(place), repeats.get(place));
            visit(rights.get(place), visitor);
        }
    }
}
