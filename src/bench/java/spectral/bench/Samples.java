package spectral.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Repeated measurements of one figure. */
final class Samples {
    private final List<Double> values = new ArrayList<>();

    void add(double value) {
        values.add(value);
    }

    int count() {
        return values.size();
    }

    /** The least value that this share of the values does not exceed. */
    double quantile(double share) {
        return sorted()[Math.max(0, (int) Math.ceil(share * count()) - 1)];
    }

    double mean() {
        return Arrays.stream(sorted()).average().orElseThrow();
    }

    double median() {
        double[] sorted = sorted();
        return (sorted[(count() - 1) / 2] + sorted[count() / 2]) / 2;
    }

    private double[] sorted() {
        return values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    }
}
