package spectral.graph;

import java.util.Arrays;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** Disjoint sets of nodes, by union-find. A set is named by its lowest node. */
public final class Components {
    private final int[] parents;
    private int count;

    /** Every node by itself. */
    public Components(int nodeCount) {
        parents = new int[nodeCount];
        Arrays.setAll(parents, node -> node);
        count = nodeCount;
    }

    public static Components of(Job job, Graph graph) {
        return of(job, graph, Double.NEGATIVE_INFINITY);
    }

    /** By the edges that have at least this stored weight. */
    public static Components of(Job job, Graph graph, double lightest) {
        Components components = new Components(graph.nodeCount());
        graph.forEachSlice(job, (lane, from, to) -> {
            for (int node = from; node < to && components.count > 1; node++) {
                IntArray.Slice targets = graph.rowTargets(node);
                DoubleArray.Slice weights = graph.rowWeights(node);
                for (int i = 0, own = components.find(node); i < targets.length(); i++) {
                    if (components.parents[targets.get(i)] != own
                            && weights.get(i) >= lightest
                            && components.join(own, targets.get(i))) {
                        own = components.find(node);
                    }
                }
            }
        });
        return components;
    }

    public int count() {
        return count;
    }

    public int find(int node) {
        int at = node;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    /** Returns whether the two were apart. */
    public boolean join(int first, int second) {
        int a = find(first);
        int b = find(second);
        if (a == b) {
            return false;
        }
        parents[Math.max(a, b)] = Math.min(a, b);
        count--;
        return true;
    }

    /** Whether any two nodes that are together in {@code finer} are together here. */
    public boolean contains(Components finer) {
        for (int node = 0; node < parents.length; node++) {
            if (find(node) != find(finer.find(node))) {
                return false;
            }
        }
        return true;
    }
}
