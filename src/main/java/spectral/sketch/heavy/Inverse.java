package spectral.sketch.heavy;

import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.memory.DoubleArray;

/** The matrix K⁻¹ for a coarse sparsifier K with γ added to its diagonal, at 8 bytes an entry in the job's arena. */
final class Inverse {
    private final int size;
    private final DoubleArray entries;

    Inverse(Job job, int size) {
        this.size = size;
        entries = job.arena().doubles((long) size * size);
    }

    int size() {
        return size;
    }

    void set(int row, int column, double value) {
        entries.set((long) row * size + column, value);
    }

    /** One entry of K⁻¹a. A value of 0 may lie beyond the matrix. */
    double times(RowDictionary.Row a, int column) {
        double sum = 0;
        for (int i = 0; i < a.columns().length; i++) {
            sum += a.values()[i] == 0 ? 0 : a.values()[i] * entries.get((long) a.columns()[i] * size + column);
        }
        return sum;
    }

    /** aᵀK⁻¹a: for an edge, its resistance. */
    double form(RowDictionary.Row a) {
        double sum = 0;
        for (int i = 0; i < a.columns().length; i++) {
            sum += a.values()[i] == 0 ? 0 : a.values()[i] * times(a, a.columns()[i]);
        }
        return sum;
    }

    double trace() {
        return IntStream.range(0, size)
                .mapToDouble(i -> entries.get((long) i * size + i))
                .sum();
    }
}
