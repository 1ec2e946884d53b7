package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.IntToDoubleFunction;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Positive sums for a few of many communities, which are quick to list and to clear. */
final class Tallies {
    private final double[] sums;
    private final IntArrayList met = new IntArrayList();

    Tallies(int communities) {
        sums = new double[communities];
    }

    void add(int community, double weight) {
        if (sums[community] == 0 && weight > 0) {
            met.add(community);
        }
        sums[community] += weight;
    }

    void addAll(IntArray.Slice nodes, DoubleArray.Slice weights, int[] communities) {
        for (int i = 0; i < nodes.length(); i++) {
            add(communities[nodes.get(i)], weights.get(i));
        }
    }

    void addAll(IntArray.Slice communities, DoubleArray.Slice weights, double factor) {
        for (int i = 0; i < communities.length(); i++) {
            add(communities.get(i), factor * weights.get(i));
        }
    }

    /** Of a community that has a sum. It stays positive, and so listed once. */
    void lower(int community, double weight) {
        sums[community] = sums[community] == 0 ? 0 : Math.max(Double.MIN_VALUE, sums[community] - weight);
    }

    int size() {
        return met.size();
    }

    int community(int index) {
        return met.getInt(index);
    }

    double sum(int community) {
        return sums[community];
    }

    /** Brings those that score highest to the front, and returns how many there are, up to {@code most}. */
    int selectBest(int most, IntToDoubleFunction score) {
        int[] listed = met.elements();
        for (int place = 0; place < most && size() > most; place++) {
            int best = place;
            for (int i = place + 1; i < size(); i++) {
                best = score.applyAsDouble(listed[i]) > score.applyAsDouble(listed[best]) ? i : best;
            }
            IntArrays.swap(listed, place, best);
        }
        return Math.min(most, size());
    }

    void clear() {
        for (int i = 0; i < met.size(); i++) {
            sums[met.getInt(i)] = 0;
        }
        met.clear();
    }
}
