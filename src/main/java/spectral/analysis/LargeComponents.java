package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Components;
import spectral.graph.Job;
import spectral.operator.GraphOperator;

/**
 * The components that so many parts are sought in: the largest, and each that has a tenth of an even share of the nodes.
 *
 * @param groups each node's component, numbered from the largest, or {@link #NONE}. Those beyond the number of parts share the last
 */
public record LargeComponents(int[] groups, int count) {
    static final int NONE = -1;
    private static final long SHARES_OF_A_PART = 10;

    /** Of two as large, the one with the lowest node comes first. With one part, it is the largest alone. */
    public static LargeComponents of(Job job, GraphOperator graph, int parts) {
        Components components = graph.components(job);
        int nodes = graph.nodeCount();
        int[] sizes = new int[nodes];
        IntStream.range(0, nodes).forEach(node -> sizes[components.find(node)]++);
        int[] roots = IntStream.range(0, nodes).filter(root -> sizes[root] > 1).toArray();
        IntArrays.mergeSort(roots, (first, second) -> Integer.compare(sizes[second], sizes[first]));
        int[] ofRoots = new int[nodes];
        Arrays.fill(ofRoots, NONE);
        int taken = 0;
        for (;
                taken < roots.length
                        && (taken == 0 || (parts > 1 && SHARES_OF_A_PART * parts * sizes[roots[taken]] >= nodes));
                taken++) {
            ofRoots[roots[taken]] = Math.min(taken, parts - 1);
        }
        return new LargeComponents(
                IntStream.range(0, nodes)
                        .map(node -> ofRoots[components.find(node)])
                        .toArray(),
                Math.min(taken, parts));
    }

    public long nodeCount() {
        return IntStream.of(groups).filter(group -> group != NONE).count();
    }

    boolean[] members() {
        boolean[] members = new boolean[groups.length];
        IntStream.range(0, groups.length).forEach(node -> members[node] = groups[node] != NONE);
        return members;
    }

    double[] within(int group, double[] masses) {
        return IntStream.range(0, groups.length)
                .mapToDouble(node -> groups[node] == group ? masses[node] : 0)
                .toArray();
    }

    /** An eigenvector of 0 that sets a group against the larger ones, and is orthogonal to the others under the masses. */
    double[] contrast(int group, double[] masses) {
        double[] totals = new double[2];
        for (int node = 0; node < groups.length; node++) {
            totals[groups[node] == group ? 1 : 0] += groups[node] != NONE && groups[node] <= group ? masses[node] : 0;
        }
        return IntStream.of(groups)
                .mapToDouble(own -> own == NONE || own > group ? 0 : own == group ? -totals[0] : totals[1])
                .toArray();
    }
}
