package spectral.live;

import spectral.memory.Arena;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * The weights of the relationships behind each edge that has more than one, as lists of a weight and its repeats, in
 * the given arena.
 */
final class ParallelWeights {
    // Place 0 is never used, so that 0 ends a list.
    private final LongMap firsts;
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
        firsts = new LongMap(arena);
        nexts = arena.ints(0);
        repeats = arena.ints(0);
        weights = arena.doubles(0);
    }

    boolean has(long edge) {
        return firsts.size() > 0 && firstOf(edge) != 0;
    }

    /** It changes nothing if there is no room. */
    void add(long edge, double weight) {
        int first = firstOf(edge);
        if (first != 0 && weights.get(first) == weight && repeats.get(first) < Integer.MAX_VALUE) {
            repeats.set(first, repeats.get(first) + 1);
            return;
        }
        int place = firstFree == 0 ? used : firstFree;
        nexts.growTo(place + 1L);
        repeats.growTo(place + 1L);
        weights.growTo(place + 1L);
        firsts.put(edge, place);
        used = Math.max(used, place + 1);
        firstFree = firstFree == 0 ? 0 : nexts.get(place);
        nexts.set(place, first);
        repeats.set(place, 1);
        weights.set(place, weight);
    }

    /** Returns whether the edge had such a weight. */
    boolean remove(long edge, double weight) {
        int previous = 0;
        int place = firstOf(edge);
        for (; place != 0 && weights.get(place) != weight; place = nexts.get(place)) {
            previous = place;
        }
        if (place == 0) {
            return false;
        }
        repeats.set(place, repeats.get(place) - 1);
        if (repeats.get(place) == 0) {
            if (previous != 0) {
                nexts.set(previous, nexts.get(place));
            } else {
                // Taken out first, so that the map has room without growing.
                firsts.remove(edge);
                if (nexts.get(place) != 0) {
                    firsts.put(edge, nexts.get(place));
                }
            }
            nexts.set(place, firstFree);
            firstFree = place;
        }
        return true;
    }

    void forEach(long edge, Visitor visitor) {
        for (int place = firstOf(edge); place != 0; place = nexts.get(place)) {
            visitor.visit(weights.get(place), repeats.get(place));
        }
    }

    private int firstOf(long edge) {
        return (int) Math.max(0, firsts.get(edge));
    }
}
