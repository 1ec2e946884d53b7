package spectral.sketch;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spectral.graph.Components;
import spectral.graph.SpanningForest;

/**
 * Nested clusters of nodes, each with the level from which all the edges that leave it are known.
 *
 * <p>The candidates come from single linkage under resistance: a set of nodes is one if the next edge out of it is
 * clearly longer than those that hold it together. Only those whose boundary could be listed are kept.
 */
final class ClusterFamily {
    // Not derived: GraphSketchTest finds its thin cuts with it. A lower one tries more clusters.
    private static final double CLEAR_GAP = 1.25;
    private static final int NONE = -1;

    // Each cluster is a range of positions in one order of the nodes.
    private final int[] positions;
    private final int[] innermost;
    private final List<Cluster> clusters = new ArrayList<>();
    private final IntList parents = new IntArrayList();

    private record Cluster(int from, int to, int floor) {}

    private record Candidate(int firstNode, int size) {}

    /** {@code closeness} is the maximum spanning forest under the reciprocals of the resistances. */
    ClusterFamily(Recovery recovery, int[] nodeFloors, SpanningForest closeness) {
        int nodeCount = nodeFloors.length;
        positions = new int[nodeCount];
        innermost = new int[nodeCount];
        Arrays.fill(innermost, NONE);
        int[] order = new int[nodeCount];
        int[] outermost = innermost.clone();
        for (Candidate candidate : link(closeness, order)) {
            int from = positions[candidate.firstNode];
            int to = from + candidate.size;
            int ownFloor = Arrays.stream(order, from, to)
                    .map(node -> nodeFloors[node])
                    .max()
                    .orElseThrow();
            int floor = recovery.listBoundary(order, from, to, ownFloor);
            if (floor < ownFloor) {
                keep(new Cluster(from, to, floor), order, outermost);
            }
        }
    }

    boolean isEmpty() {
        return clusters.isEmpty();
    }

    /** The lowest floor of a cluster that holds {@code inside} and not {@code outside}. */
    int floorBetween(int inside, int outside) {
        int floor = Integer.MAX_VALUE;
        for (int at = innermost[inside]; at != NONE; at = parents.getInt(at)) {
            Cluster cluster = clusters.get(at);
            if (positions[outside] >= cluster.from && positions[outside] < cluster.to) {
                break;
            }
            floor = Math.min(floor, cluster.floor);
        }
        return floor;
    }

    private void keep(Cluster cluster, int[] order, int[] outermost) {
        int index = clusters.size();
        clusters.add(cluster);
        parents.add(NONE);
        for (int position = cluster.from; position < cluster.to; position++) {
            int node = order[position];
            if (outermost[node] == NONE) {
                innermost[node] = index;
            } else {
                parents.set(outermost[node], index);
            }
            outermost[node] = index;
        }
    }

    /** Joins chains of nodes along the forest, which gives the order, and returns the candidates, inner ones first. */
    private List<Candidate> link(SpanningForest forest, int[] order) {
        int nodeCount = order.length;
        Components sets = new Components(nodeCount);
        int[] next = new int[nodeCount];
        int[] last = new int[nodeCount];
        int[] sizes = new int[nodeCount];
        double[] loosestLink = new double[nodeCount];
        Arrays.fill(next, NONE);
        Arrays.setAll(last, node -> node);
        Arrays.fill(sizes, 1);
        List<Candidate> candidates = new ArrayList<>();
        for (int edge = 0; edge < forest.size(); edge++) {
            int a = sets.find(forest.sources()[edge]);
            int b = sets.find(forest.targets()[edge]);
            for (int set : new int[] {a, b}) {
                if (loosestLink[set] > CLEAR_GAP * forest.weights()[edge]) {
                    candidates.add(new Candidate(set, sizes[set]));
                }
            }
            int first = Math.min(a, b);
            int second = Math.max(a, b);
            sets.join(first, second);
            next[last[first]] = second;
            last[first] = last[second];
            sizes[first] += sizes[second];
            loosestLink[first] = forest.weights()[edge];
        }
        int position = 0;
        for (int first = 0; first < nodeCount; first++) {
            if (sets.find(first) == first) {
                if (sizes[first] > 1) {
                    candidates.add(new Candidate(first, sizes[first]));
                }
                for (int node = first; node != NONE; node = next[node]) {
                    positions[node] = position;
                    order[position++] = node;
                }
            }
        }
        return candidates;
    }
}
