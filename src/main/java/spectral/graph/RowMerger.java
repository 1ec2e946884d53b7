package spectral.graph;

import java.util.Arrays;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Sorts one row of a graph under construction by target, and merges its repeats, for one thread. */
final class RowMerger {
    // Marking reads a word for each 64 nodes, so this is 8 words an edge: about the comparisons of a sort.
    private static final int MOST_NODES_PER_MARKED_EDGE = 512;

    private final IntArray targets;
    private final DoubleArray weights;
    private final Aggregation aggregation;
    private final int nodeCount;
    private long[] present = new long[0];
    private double[] byTarget = new double[0];
    private long[] order = new long[0];
    private double[] unsorted = new double[0];
    private double[] repeats = new double[0];

    RowMerger(int nodeCount, IntArray targets, DoubleArray weights, Aggregation aggregation) {
        this.nodeCount = nodeCount;
        this.targets = targets;
        this.weights = weights;
        this.aggregation = aggregation;
    }

    /** Returns how many edges are left, at the front of the range. */
    int sortAndMerge(long from, long to) {
        int size = Math.toIntExact(to - from);
        if (isStrictlyAscending(from, to)
                || (size > nodeCount / MOST_NODES_PER_MARKED_EDGE && sortByMarking(from, to))) {
            return size;
        }
        if (order.length < size) {
            order = new long[size];
            unsorted = new double[size];
            repeats = new double[size];
        }
        for (int i = 0; i < size; i++) {
            order[i] = Pairs.of(targets.get(from + i), i);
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

    /** A bit for each node sorts a long row with no comparison. Returns false, with the row unchanged, at a repeat. */
    private boolean sortByMarking(long from, long to) {
        if (byTarget.length == 0) {
            present = new long[nodeCount / Long.SIZE + 1];
            byTarget = new double[nodeCount];
        }
        Arrays.fill(present, 0);
        for (long edge = from; edge < to; edge++) {
            int target = targets.get(edge);
            if ((present[target / Long.SIZE] & (1L << target)) != 0) {
                return false;
            }
            present[target / Long.SIZE] |= 1L << target;
            byTarget[target] = weights.get(edge);
        }
        long next = from;
        for (int word = 0; word < present.length; word++) {
            for (long bits = present[word]; bits != 0; bits &= bits - 1) {
                int target = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                targets.set(next, target);
                weights.set(next++, byTarget[target]);
            }
        }
        return true;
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
