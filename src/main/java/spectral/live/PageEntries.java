package spectral.live;

import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import spectral.graph.Pairs;

/** New weights for {@link PagedRows}, by distinct pairs of a row and a column in ascending order. A weight of 0 takes an entry away. */
record PageEntries(long[] keys, double[] weights, int size) {
    private static final int DIGIT_BITS = 10;

    /** Sorts by the bits from this one upwards, stably, and returns the place that each key had. */
    static int[] sort(long[] keys, int lowestBit) {
        int[] order = IntStream.range(0, keys.length).toArray();
        long varying = Arrays.stream(keys).reduce(0, (bits, key) -> bits | (key ^ keys[0]));
        long[] sorted = new long[keys.length];
        int[] moved = new int[keys.length];
        for (int shift = lowestBit; shift < Long.SIZE && varying >>> shift != 0; shift += DIGIT_BITS) {
            shift += Long.numberOfTrailingZeros(varying >>> shift);
            int[] starts = new int[(1 << DIGIT_BITS) + 1];
            for (long key : keys) {
                starts[digit(key, shift) + 1]++;
            }
            for (int digit = 1; digit < starts.length; digit++) {
                starts[digit] += starts[digit - 1];
            }
            for (int at = 0; at < keys.length; at++) {
                int to = starts[digit(keys[at], shift)]++;
                sorted[to] = keys[at];
                moved[to] = order[at];
            }
            System.arraycopy(sorted, 0, keys, 0, keys.length);
            System.arraycopy(moved, 0, order, 0, keys.length);
        }
        return order;
    }

    int row(int index) {
        return Pairs.first(keys[index]);
    }

    PageEntries where(LongPredicate wanted) {
        int count = (int) Arrays.stream(keys, 0, size).filter(wanted).count();
        if (count == size) {
            return this;
        }
        PageEntries chosen = new PageEntries(new long[count], new double[count], count);
        for (int at = 0, to = 0; to < count; at++) {
            if (wanted.test(keys[at])) {
                chosen.keys[to] = keys[at];
                chosen.weights[to++] = weights[at];
            }
        }
        return chosen;
    }

    PageEntries transposed() {
        long[] reversed = Arrays.stream(keys, 0, size).map(Pairs::reversed).toArray();
        // The new columns are in order already.
        int[] order = sort(reversed, Integer.SIZE);
        return new PageEntries(
                reversed, Arrays.stream(order).mapToDouble(at -> weights[at]).toArray(), size);
    }

    PageEntries mergedWith(PageEntries other) {
        PageEntries both =
                new PageEntries(new long[size + other.size], new double[size + other.size], size + other.size);
        for (int own = 0, theirs = 0; own + theirs < both.size; ) {
            if (theirs == other.size || (own < size && keys[own] < other.keys[theirs])) {
                both.keys[own + theirs] = keys[own];
                both.weights[own + theirs] = weights[own];
                own++;
            } else {
                both.keys[own + theirs] = other.keys[theirs];
                both.weights[own + theirs] = other.weights[theirs];
                theirs++;
            }
        }
        return both;
    }

    private static int digit(long key, int shift) {
        return (int) (key >>> shift) & ((1 << DIGIT_BITS) - 1);
    }
}
