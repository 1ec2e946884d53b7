package spectral.ranking;

import it.unimi.dsi.fastutil.ints.Int2DoubleAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleSortedMap;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The positive weights of a question's sources, by node. They are kept in a unit near the largest, so that no sum of
 * them overflows.
 */
public record SourceWeights(Int2DoubleSortedMap byNode, int unitExponent) {
    public static SourceWeights of(int node) {
        return of(new int[] {node}, new double[] {1});
    }

    /** The weights of a node that is repeated add up. A negative node is left out. */
    public static SourceWeights of(int[] nodes, double[] weights) {
        int[] counted = IntStream.range(0, nodes.length)
                .filter(i -> nodes[i] >= 0 && weights[i] > 0)
                .toArray();
        int unit = Arrays.stream(counted)
                .map(i -> Math.getExponent(weights[i]))
                .max()
                .orElse(0);
        Int2DoubleSortedMap byNode = new Int2DoubleAVLTreeMap();
        for (int i : counted) {
            byNode.mergeDouble(nodes[i], Math.scalb(weights[i], -unit), Double::sum);
        }
        return new SourceWeights(byNode, unit);
    }

    /** The same, with all weights multiplied by 2 to this power. */
    public SourceWeights inUnit(int exponent) {
        return new SourceWeights(byNode, unitExponent + exponent);
    }

    /** Makes a node a source of no weight, which keeps it from the rows. */
    public void leaveOut(int node) {
        byNode.putIfAbsent(node, 0.0);
    }

    public boolean isEmpty() {
        return byNode.isEmpty();
    }

    boolean contains(int node) {
        return byNode.containsKey(node);
    }

    double total(IntPredicate counted) {
        return byNode.int2DoubleEntrySet().stream()
                .filter(source -> counted.test(source.getIntKey()))
                .mapToDouble(Int2DoubleMap.Entry::getDoubleValue)
                .sum();
    }
}
