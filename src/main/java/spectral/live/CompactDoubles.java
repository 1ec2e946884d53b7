package spectral.live;

import spectral.memory.Arena;
import spectral.memory.IntArray;

/**
 * Doubles by index, each 0 until it is set. They take 4 bytes each in the given arena for as long as all are
 * {@linkplain #round round}, as counts are, and 8 from then on. None is ever changed to fit.
 */
final class CompactDoubles {
    // The high word of each, followed by its low word once they are wide.
    private final IntArray words;
    private boolean wide;

    public CompactDoubles(Arena arena) {
        words = arena.ints(0);
    }

    /** To 21 significant bits. Unlike a float, it keeps the whole range. */
    public static double round(double value) {
        double nearest = Double.longBitsToDouble((Double.doubleToRawLongBits(value) + (1L << 31)) & (-1L << 32));
        return Double.isFinite(nearest) ? nearest : value;
    }

    public double get(int index) {
        if (!wide) {
            return index < words.length() ? Double.longBitsToDouble((long) words.get(index) << 32) : 0;
        }
        return 2L * index + 1 < words.length()
                ? Double.longBitsToDouble(
                        (long) words.get(2L * index) << 32 | Integer.toUnsignedLong(words.get(2L * index + 1)))
                : 0;
    }

    public void set(int index, double value) {
        long bits = Double.doubleToRawLongBits(value);
        if (!wide && (int) bits != 0) {
            widen();
        }
        long at = wide ? 2L * index : index;
        words.growTo(at + (wide ? 2 : 1));
        words.set(at, (int) (bits >>> 32));
        if (wide) {
            words.set(at + 1, (int) bits);
        }
    }

    private void widen() {
        long count = words.length();
        words.resize(2 * count);
        for (long index = count - 1; index >= 0; index--) {
            words.set(2 * index, words.get(index));
            words.set(2 * index + 1, 0);
        }
        wide = true;
    }
}
