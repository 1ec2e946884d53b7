package spectral.linalg;

import java.util.function.IntToLongFunction;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.memory.IntArray;

/**
 * The columns of a sparse matrix that lie far from their rows. A product waits for memory at each of them, since its
 * loop is too long for many misses to overlap. A tight loop that first touches those of the next few hundred rows waits
 * for all at once. That makes a certificate 1.3 times as quick at a million nodes.
 * It takes 4 bytes a far entry, in the job's arena.
 */
public record FarColumns(long[] starts, IntArray columns) {
    /** So many nodes' values on either side of a row stay in a core's own cache. */
    public static final int NEAR = 1 << 11;

    // Shorter vectors stay in the shared cache.
    private static final int LEAST_BYTES = 1 << 21;
    // With more, the misses already overlap in the product.
    private static final int LEAST_ENTRIES_PER_FAR_ONE = 3;
    private static final int ROWS_PER_START = 16;

    /** Null if touching would not pay. */
    static @Nullable FarColumns of(Job job, int rows, IntToLongFunction rowStarts, LongToIntFunction columnOf) {
        if ((long) rows * Kernels.WIDTH * Double.BYTES < LEAST_BYTES) {
            return null;
        }
        long[] starts = new long[(rows + ROWS_PER_START - 1) / ROWS_PER_START + 1];
        job.forEachRange(rows, (from, to) -> {
            for (int row = (int) from; row < to; row++) {
                int count = 0;
                for (long entry = rowStarts.applyAsLong(row), end = rowStarts.applyAsLong(row + 1);
                        entry < end;
                        entry++) {
                    count += countIfFar(row, columnOf.applyAsInt(entry));
                }
                starts[row / ROWS_PER_START + 1] += count;
            }
        });
        for (int group = 1; group < starts.length; group++) {
            starts[group] += starts[group - 1];
        }
        long total = starts[starts.length - 1];
        if (total == 0 || total * LEAST_ENTRIES_PER_FAR_ONE > rowStarts.applyAsLong(rows)) {
            return null;
        }
        IntArray columns = job.ints(total);
        job.forEachRange(rows, (from, to) -> {
            long next = starts[(int) from / ROWS_PER_START];
            long last = starts[((int) to + ROWS_PER_START - 1) / ROWS_PER_START];
            for (int row = (int) from; row < to; row++) {
                // A near column is overwritten by the next, so that no branch has to guess.
                for (long entry = rowStarts.applyAsLong(row), end = rowStarts.applyAsLong(row + 1);
                        entry < end && next < last;
                        entry++) {
                    int column = columnOf.applyAsInt(entry);
                    columns.set(next, column);
                    next += countIfFar(row, column);
                }
            }
        });
        return new FarColumns(starts, columns);
    }

    /** For about these rows. */
    void touch(int from, int to, double[] x, int width) {
        IntArray.Slice far = slice(from, to, (long) x.length * Double.BYTES);
        long bits = 0;
        for (int k = 0; k < far.length(); k++) {
            int j = width * far.get(k);
            bits += Double.doubleToRawLongBits(x[j + width - 1]) + Double.doubleToRawLongBits(x[j]);
        }
        use(bits);
    }

    void touch(int from, int to, float[] x, int width) {
        IntArray.Slice far = slice(from, to, (long) x.length * Float.BYTES);
        int bits = 0;
        for (int k = 0; k < far.length(); k++) {
            int j = width * far.get(k);
            bits += Float.floatToRawIntBits(x[j + width - 1]) + Float.floatToRawIntBits(x[j]);
        }
        use(bits);
    }

    private IntArray.Slice slice(int from, int to, long vectorBytes) {
        long start = starts[from / ROWS_PER_START];
        return columns.slice(
                start, vectorBytes < LEAST_BYTES ? start : starts[(to + ROWS_PER_START - 1) / ROWS_PER_START]);
    }

    /** The compiler would drop reads on which nothing depends. */
    private static void use(long bits) {
        if (bits == 1) {
            Thread.onSpinWait();
        }
    }

    private static int countIfFar(int row, int column) {
        return (NEAR - Math.abs(column - row)) >>> 31;
    }
}
