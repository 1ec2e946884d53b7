package spectral.graph;

import java.util.Arrays;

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
        Components components = new Components(graph.nodeCount());
        graph.forEachSlice(job, (lane, from, to) -> {
            if (components.count > 1) {
                graph.forEachEdge(from, to, (source, target, weight) -> components.join(source, target));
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
