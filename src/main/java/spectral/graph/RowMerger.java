package spectral.graph;

import java.util.Arrays;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Sorts one row of a graph under construction by target, and merges its repeats, for one thread. */
final class RowMerger {
    private final IntArray targets;
    private final DoubleArray weights;
    private final Aggregation aggregation;
    private long[] order = new long[0];
    private double[] unsorted = new double[0];
    private double[] repeats = new double[0];

    RowMerger(IntArray targets, DoubleArray weights, Aggregation aggregation) {
        this.targets = targets;
        this.weights = weights;
        this.aggregation = aggregation;
    }

    /** Returns how many edges are left, at the front of the range. */
    int sortAndMerge(long from, long to) {
        int size = Math.toIntExact(to - from);
        if (isStrictlyAscending(from, to)) {
            return size;
        }
        if (order.length < size) {
            order = new long[size];
            unsorted = new double[size];
            repeats = new double[size];
        }
        for (int i = 0; i < size; i++) {
            order[i] = Hashing.pair(targets.get(from + i), i);
            unsorted[i] = weights.get(from + i);
        }
        Arrays.sort(order, 0, size);
        int kept = 0;
        for (int i = 0; i < size; kept++) {
            long target = order[i] >>> 32;
            int count = 0;
            for (; i < size && order[i] >>> 32 == target; i++) {
                repeats[count++] = unsorted[(int) order[i]];
            }
            targets.set(from + kept, (int) target);
            weights.set(from + kept, merge(count));
        }
        return kept;
    }

    private boolean isStrictlyAscending(long from, long to) {
        for (long edge = from + 1; edge < to; edge++) {
            if (targets.get(edge - 1) >= targets.get(edge)) {
                return false;
            }
        }
        return true;
    }

    private double merge(int count) {
        if (count > 2) {
            // A sum of three or more rounds differently in different orders.
            Arrays.sort(repeats, 0, count);
        }
        double merged = repeats[0];
        for (int i = 1; i < count; i++) {
            merged = switch (aggregation) {
                case SUM -> merged + repeats[i];
                case MAX -> Math.max(merged, repeats[i]);
                case MIN -> Math.min(merged, repeats[i]);
            };
        }
        return merged;
    }
}
