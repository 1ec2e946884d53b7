package spectral.demo;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Weighted edges between nodes numbered from 0; node {@code i} is called {@code names.get(i)}. Direction, repeats,
 * self-loops and zero weights stay as given.
 */
public record EdgeList(List<String> names, int[] sources, int[] targets, double[] weights) {
    /** A graph whose nodes are named by their numbers. */
    public static EdgeList numbered(int nodeCount, int[] sources, int[] targets, double[] weights) {
        return new EdgeList(
                IntStream.range(0, nodeCount).mapToObj(Integer::toString).toList(), sources, targets, weights);
    }

    public int nodeCount() {
        return names.size();
    }

    public int edgeCount() {
        return sources.length;
    }

    /** Whether the edge is neither a self-loop nor of zero weight, which the plugin skips. */
    public boolean counts(int edge) {
        return sources[edge] != targets[edge] && weights[edge] > 0;
    }
}
