package spectral.live;

import it.unimi.dsi.fastutil.HashCommon;
import spectral.graph.InputException;
import spectral.memory.Arena;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * Gives small numbers to pairs that come and go, and reuses them. Its hash table holds the numbers alone, so a pair takes
 * 13 to 16 bytes in the given arena.
 */
final class PairNumbers {
    static final int NONE = -1;

    private static final int LEAST_SLOTS = 16;
    private static final int MOST_PAIRS = Integer.MAX_VALUE / 2;

    // At a free number, the next free one as -2 minus it.
    private final LongArray pairs;
    // By linear probing: a number plus one, and in the bits above it a part of its pair's hash. 0 is empty.
    private final IntArray slots;
    private int numberMask;
    private int size;
    private int used;
    private int firstFree = NONE;

    PairNumbers(Arena arena) {
        pairs = arena.longs(0);
        slots = arena.ints(0);
        rehash(LEAST_SLOTS);
    }

    int size() {
        return size;
    }

    /** Above every number. */
    int limit() {
        return used;
    }

    /** {@link #NONE} for a free number. */
    long pair(int number) {
        return Math.max(NONE, pairs.get(number));
    }

    int find(long pair) {
        return numberIn(slots.get(slotOf(pair)));
    }

    /** The pair must be new. */
    int add(long pair) {
        if (5L * (size + 1) > 4 * slots.length()) {
            rehash(Math.min(Integer.MAX_VALUE, slots.length() * 3 / 2));
        }
        int number = takeNumber();
        pairs.set(number, pair);
        enter(number, pair);
        size++;
        return number;
    }

    void remove(int number) {
        long gap = slotOf(pairs.get(number));
        for (long slot = next(gap); slots.get(slot) != 0; slot = next(slot)) {
            long home = homeOf(HashCommon.murmurHash3(pairs.get(numberIn(slots.get(slot)))));
            if (stepsBetween(home, slot) >= stepsBetween(gap, slot)) {
                slots.set(gap, slots.get(slot));
                gap = slot;
            }
        }
        slots.set(gap, 0);
        pairs.set(number, -2L - firstFree);
        firstFree = number;
        size--;
    }

    private int takeNumber() {
        int free = firstFree;
        if (free != NONE) {
            firstFree = (int) (-2 - pairs.get(free));
            return free;
        }
        if (used == MOST_PAIRS) {
            throw new InputException("A maintained sparsifier can hold at most " + used
                    + " edges. Raise its ε, or use `method: 'sketch'`, which does not hold the graph.");
        }
        pairs.growTo(used + 1L);
        return used++;
    }

    private void enter(int number, long pair) {
        slots.set(slotOf(pair), ((int) HashCommon.murmurHash3(pair) & ~numberMask) | (number + 1));
    }

    /** Where the pair is, or would go. */
    private long slotOf(long pair) {
        long hash = HashCommon.murmurHash3(pair);
        for (long slot = homeOf(hash); ; slot = next(slot)) {
            int entry = slots.get(slot);
            if (entry == 0 || (((entry ^ (int) hash) & ~numberMask) == 0 && pairs.get(numberIn(entry)) == pair)) {
                return slot;
            }
        }
    }

    private int numberIn(int entry) {
        return (entry & numberMask) - 1;
    }

    private long homeOf(long hash) {
        return ((hash >>> 32) * slots.length()) >>> 32;
    }

    private long next(long slot) {
        return slot + 1 == slots.length() ? 0 : slot + 1;
    }

    private long stepsBetween(long from, long to) {
        return to >= from ? to - from : to - from + slots.length();
    }

    /** The table only grows when no number is free, and so every number stays below its length. */
    private void rehash(long length) {
        slots.resize(0);
        slots.resize(length);
        numberMask = -1 >>> Integer.numberOfLeadingZeros((int) length);
        for (int number = 0; number < used; number++) {
            enter(number, pairs.get(number));
        }
    }
}
