package spectral.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Positive sums for a few of many keys, which are quick to list and to clear. */
public final class SparseSums {
    private final double[] sums;
    private final int[] met;
    private int size;

    public SparseSums(int keys) {
        sums = new double[keys];
        met = new int[keys + 1];
    }

    public void add(int key, double weight) {
        if (sums[key] == 0 && weight > 0) {
            met[size++] = key;
        }
        sums[key] += weight;
    }

    /** The weights are positive. Whether a key is new cannot be predicted, so no branch decides it. */
    public void addAll(IntArray.Slice nodes, DoubleArray.Slice weights, int[] keyOf) {
        double[] all = sums;
        int[] listed = met;
        int count = size;
        for (int i = 0; i < nodes.length(); i++) {
            int key = keyOf[nodes.get(i)];
            double sum = all[key];
            listed[count] = key;
            count += (int) ((Double.doubleToRawLongBits(sum) - 1) >>> 63);
            all[key] = sum + weights.get(i);
        }
        size = count;
    }

    public void addAll(IntArray.Slice keys, DoubleArray.Slice weights, double factor) {
        for (int i = 0; i < keys.length(); i++) {
            add(keys.get(i), factor * weights.get(i));
        }
    }

    /** Of a key that has a sum. It stays positive, and so listed once. */
    public void lower(int key, double weight) {
        sums[key] = sums[key] == 0 ? 0 : Math.max(Double.MIN_VALUE, sums[key] - weight);
    }

    public int size() {
        return size;
    }

    public int key(int index) {
        return met[index];
    }

    public double sum(int key) {
        return sums[key];
    }

    /** Brings those that score highest to the front, and returns how many there are, up to {@code most}. */
    public int selectBest(int most, IntToDoubleFunction score) {
        for (int place = 0; place < most && size() > most; place++) {
            int best = place;
            for (int i = place + 1; i < size(); i++) {
                best = score.applyAsDouble(met[i]) > score.applyAsDouble(met[best]) ? i : best;
            }
            IntArrays.swap(met, place, best);
        }
        return Math.min(most, size());
    }

    public void clear() {
        for (int i = 0; i < size; i++) {
            sums[met[i]] = 0;
        }
        size = 0;
    }

    public int[] keys() {
        return Arrays.copyOf(met, size);
    }
}
