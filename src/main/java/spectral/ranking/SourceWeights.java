package spectral.ranking;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import spectral.graph.Pairs;
import spectral.operator.Neighbourhoods;

/**
 * The positive weights of a question's sources. They are kept in a unit near the largest, so that no sum of them overflows.
 *
 * @param nodes distinct, and in ascending order
 * @param leftOut the nodes that get no row, in ascending order
 */
public record SourceWeights(int[] nodes, double[] weights, int[] leftOut, int unitExponent) {
    /** Collects sources. The weights of a node that is repeated add up, and a negative node is ignored. */
    public static final class Builder {
        private final IntArrayList nodes = new IntArrayList();
        private final DoubleArrayList weights = new DoubleArrayList();
        private final IntArrayList leftOut = new IntArrayList();

        public void add(int node, double weight) {
            if (node >= 0 && weight > 0) {
                nodes.add(node);
                weights.add(weight);
            }
        }

        /** Keeps a node from the rows. */
        public void leaveOut(int node) {
            if (node >= 0) {
                leftOut.add(node);
            }
        }

        public SourceWeights build(boolean sourcesGetRows) {
            int unit = weights.doubleStream().mapToInt(Math::getExponent).max().orElse(0);
            long[] order = IntStream.range(0, nodes.size())
                    .mapToLong(at -> Pairs.of(nodes.getInt(at), at))
                    .sorted()
                    .toArray();
            int[] distinct = new int[order.length];
            double[] sums = new double[order.length];
            int count = 0;
            for (long source : order) {
                count += count > 0 && distinct[count - 1] == Pairs.first(source) ? 0 : 1;
                distinct[count - 1] = Pairs.first(source);
                sums[count - 1] += Math.scalb(weights.getDouble(Pairs.second(source)), -unit);
            }
            int[] rowless = IntStream.concat(
                            leftOut.intStream(), Arrays.stream(distinct, 0, sourcesGetRows ? 0 : count))
                    .sorted()
                    .toArray();
            return new SourceWeights(Arrays.copyOf(distinct, count), Arrays.copyOf(sums, count), rowless, unit);
        }
    }

    /** The same, with all weights multiplied by 2 to this power. */
    public SourceWeights inUnit(int exponent) {
        return new SourceWeights(nodes, weights, leftOut, unitExponent + exponent);
    }

    public boolean isEmpty() {
        return nodes.length == 0;
    }

    boolean leavesOut(int node) {
        return Arrays.binarySearch(leftOut, node) >= 0;
    }

    void forEach(Neighbourhoods.Visitor sources) {
        for (int at = 0; at < nodes.length; at++) {
            sources.visit(nodes[at], weights[at]);
        }
    }

    double weight(int node) {
        int at = Arrays.binarySearch(nodes, node);
        return at < 0 ? 0 : weights[at];
    }

    double total(IntPredicate counted) {
        return IntStream.range(0, nodes.length)
                .filter(at -> counted.test(nodes[at]))
                .mapToDouble(at -> weights[at])
                .sum();
    }
}
