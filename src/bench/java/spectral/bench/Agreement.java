package spectral.bench;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** How far two results on the same nodes agree. */
final class Agreement {
    private Agreement() {}

    /** Mutual information over the mean of the two entropies: 1 for equal partitions, and 0 for independent ones. */
    static double normalizedMutualInformation(List<?> first, List<?> second) {
        double separate = entropy(first) + entropy(second);
        double joint = entropy(IntStream.range(0, first.size())
                .mapToObj(node -> List.of(first.get(node), second.get(node)))
                .toList());
        return separate == 0 ? 1 : 2 * (separate - joint) / separate;
    }

    static double medianRelativeError(List<Double> exact, List<Double> found) {
        Samples errors = new Samples();
        IntStream.range(0, exact.size()).forEach(node -> errors.add(Math.abs(found.get(node) / exact.get(node) - 1)));
        return errors.median();
    }

    private static double entropy(List<?> classes) {
        return classes.stream()
                .collect(Collectors.groupingBy(Function.<Object>identity(), Collectors.counting()))
                .values()
                .stream()
                .mapToDouble(count -> count / (double) classes.size())
                .map(share -> -share * Math.log(share))
                .sum();
    }
}
