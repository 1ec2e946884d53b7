package spectral.bundle;

import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.IntArray;

/** The order in which spanners are offered edges: heavy ones first, and at random among those of about one weight. */
final class EdgeOrder {
    /** The two ends of every edge must be countable by an int. */
    static final int MOST_EDGES = 1_000_000_000;

    private static final int MOST_RANDOM_BITS = 16;

    private EdgeOrder() {}

    static int requireCountable(long edges) {
        if (edges > MOST_EDGES) {
            throw new InputException(
                    "The method 'bundle' takes at most " + MOST_EDGES
                            + " edges, and this graph has more. Choose another method.",
                    InputException.Parameter.METHOD);
        }
        return (int) edges;
    }

    /** The numbers below {@code count} by falling grade, in the job's arena. Grades lie within a few thousand. */
    static IntArray heavyFirst(Job job, int count, IntUnaryOperator grades, IntToLongFunction randomBits) {
        int bits = Math.min(MOST_RANDOM_BITS, Integer.SIZE + 1 - Integer.numberOfLeadingZeros(count));
        try (IntArray shuffled = sort(job, count, at -> at, edge -> (int) (randomBits.applyAsLong(edge) >>> -bits))) {
            return sort(job, count, shuffled::get, edge -> -grades.applyAsInt(edge));
        }
    }

    /** A stable counting sort of a sequence, in the job's arena. */
    static IntArray sort(Job job, int count, IntUnaryOperator sequence, IntUnaryOperator keyOf) {
        IntArray sorted = job.arena().ints(count);
        try (IntArray keys = job.arena().ints(count)) {
            int least = Integer.MAX_VALUE;
            int greatest = Integer.MIN_VALUE;
            for (int at = 0; at < count; at++) {
                job.tick(at);
                keys.set(at, keyOf.applyAsInt(sequence.applyAsInt(at)));
                least = Math.min(least, keys.get(at));
                greatest = Math.max(greatest, keys.get(at));
            }
            int[] starts = new int[count == 0 ? 0 : greatest - least + 2];
            for (int at = 0; at < count; at++) {
                starts[keys.get(at) - least + 1]++;
            }
            for (int key = 1; key < starts.length; key++) {
                starts[key] += starts[key - 1];
            }
            for (int at = 0; at < count; at++) {
                job.tick(at);
                sorted.set(starts[keys.get(at) - least]++, sequence.applyAsInt(at));
            }
        }
        return sorted;
    }
}
