package spectral.analysis;

import it.unimi.dsi.fastutil.ints.Int2DoubleAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleSortedMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.api.Internal;

/** The positive weights of a question's sources, by node. They are kept in a unit near the largest, so that no sum of them overflows. */
@Internal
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

    public boolean isEmpty() {
        return byNode.isEmpty();
    }

    boolean contains(int node) {
        return byNode.containsKey(node);
    }

    double total() {
        return byNode.values().doubleStream().sum();
    }
}
