package spectral.live;

import spectral.memory.Arena;
import spectral.memory.LongArray;

/** A set of small numbers, at a bit each in the given arena. */
final class NumberSet {
    private final LongArray words;

    public NumberSet(Arena arena) {
        words = arena.longs(0);
    }

    /** Returns whether it is new. */
    public boolean add(int number) {
        words.growTo(number / Long.SIZE + 1L);
        long word = words.get(number / Long.SIZE);
        words.set(number / Long.SIZE, word | 1L << number);
        return (word & 1L << number) == 0;
    }

    public boolean contains(int number) {
        return number / Long.SIZE < words.length() && (words.get(number / Long.SIZE) & 1L << number) != 0;
    }

    public void remove(int number) {
        if (contains(number)) {
            words.set(number / Long.SIZE, words.get(number / Long.SIZE) & ~(1L << number));
        }
    }

    public void clear() {
        words.resize(0);
    }
}
