package spectral.live;

import java.util.NoSuchElementException;
import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** The weights of the relationships behind each edge that has more than one, as lists of a weight and its repeats, in the given arena. */
final class ParallelWeights {
    // Place 0 is never used, so that 0 ends a list.
    private final IntArray firsts;
    private final IntArray nexts;
    private final IntArray repeats;
    private final DoubleArray weights;
    private int used = 1;
    private int firstFree;

    /** Work on one weight. */
    interface Visitor {
        void visit(double weight, int repeats);
    }

    ParallelWeights(Arena arena) {
        firsts = arena.ints(0);
        nexts = arena.ints(0);
        repeats = arena.ints(0);
        weights = arena.doubles(0);
    }

    boolean has(int edge) {
        return edge < firsts.length() && firsts.get(edge) != 0;
    }

    void add(int edge, double weight) {
        firsts.growTo(edge + 1L);
        int first = firsts.get(edge);
        if (first != 0 && weights.get(first) == weight && repeats.get(first) < Integer.MAX_VALUE) {
            repeats.set(first, repeats.get(first) + 1);
            return;
        }
        int place = firstFree == 0 ? used++ : firstFree;
        nexts.growTo(used);
        repeats.growTo(used);
        weights.growTo(used);
        firstFree = firstFree == 0 ? 0 : nexts.get(place);
        nexts.set(place, first);
        repeats.set(place, 1);
        weights.set(place, weight);
        firsts.set(edge, place);
    }

    /** @throws NoSuchElementException if the edge has no such weight */
    void remove(int edge, double weight) {
        int previous = 0;
        int place = firsts.get(edge);
        for (; place != 0 && weights.get(place) != weight; place = nexts.get(place)) {
            previous = place;
        }
        if (place == 0) {
            throw new NoSuchElementException();
        }
        repeats.set(place, repeats.get(place) - 1);
        if (repeats.get(place) == 0) {
            (previous == 0 ? firsts : nexts).set(previous == 0 ? edge : previous, nexts.get(place));
            nexts.set(place, firstFree);
            firstFree = place;
        }
    }

    void forEach(int edge, Visitor visitor) {
        for (int place = firsts.get(edge); place != 0; place = nexts.get(place)) {
            visitor.visit(weights.get(place), repeats.get(place));
        }
    }
}
