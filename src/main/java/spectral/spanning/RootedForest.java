package spectral.spanning;

import java.util.Arrays;
import java.util.function.IntPredicate;
import spectral.graph.EdgeList;

/** A forest whose edges have the length 1/weight, with its nodes in depth-first order. On the heap, 44 bytes a node. */
public final class RootedForest {
    private static final int NONE = -1;
    // Below this share of a depth, a difference of depths is mostly rounding.
    private static final double LEAST_SAFE_DIFFERENCE = 1e-9;

    private final int[] order;
    private final int[] parents;
    private final double[] parentWeights;
    private final double[] depths;
    private final int[] levels;
    // Myers's jump pointers, which reach any ancestor in O(log n) steps, and the length that each skips.
    private final int[] jumps;
    private final double[] jumpLengths;

    /** Each tree is rooted at a node that {@code isRoot} accepts, or else at its lowest node. */
    public RootedForest(int nodeCount, EdgeList edges, IntPredicate isRoot) {
        order = new int[nodeCount];
        parents = new int[nodeCount];
        parentWeights = new double[nodeCount];
        depths = new double[nodeCount];
        levels = new int[nodeCount];
        jumps = new int[nodeCount];
        jumpLengths = new double[nodeCount];
        Arrays.fill(parents, NONE);
        int[] firstEnds = new int[nodeCount];
        int[] nextEnds = new int[Math.toIntExact(2 * edges.size())];
        Arrays.fill(firstEnds, NONE);
        for (int end = 0; end < nextEnds.length; end++) {
            nextEnds[end] = firstEnds[nodeAt(edges, end)];
            firstEnds[nodeAt(edges, end)] = end;
        }
        int visited = 0;
        for (int round = 0; round < 2; round++) {
            for (int root = 0; root < nodeCount; root++) {
                if (parents[root] == NONE && (round == 1 || isRoot.test(root))) {
                    visited = descend(root, edges, firstEnds, nextEnds, visited);
                }
            }
        }
    }

    public int nodeCount() {
        return order.length;
    }

    /** A root is its own parent. */
    public int parent(int node) {
        return parents[node];
    }

    /** 0 for a root. */
    public double parentWeight(int node) {
        return parentWeights[node];
    }

    public boolean hasEdge(int first, int second) {
        return parents[first] == second || parents[second] == first;
    }

    /** Parents come before their children, and each subtree's nodes come together. */
    int nodeInOrder(int position) {
        return order[position];
    }

    /** The length of the path to the root. */
    double depth(int node) {
        return depths[node];
    }

    double distanceUp(int node, int ancestor) {
        double difference = depths[node] - depths[ancestor];
        if (difference > LEAST_SAFE_DIFFERENCE * depths[node]) {
            return difference;
        }
        double sum = 0;
        for (int at = node; at != ancestor; ) {
            boolean jump = levels[jumps[at]] >= levels[ancestor];
            sum += jump ? jumpLengths[at] : 1 / parentWeights[at];
            at = jump ? jumps[at] : parents[at];
        }
        return sum;
    }

    private int descend(int root, EdgeList edges, int[] firstEnds, int[] nextEnds, int visitedBefore) {
        int visited = visitedBefore;
        parents[root] = root;
        jumps[root] = root;
        order[visited++] = root;
        for (int at = root; at != root || firstEnds[root] != NONE; ) {
            int end = firstEnds[at];
            if (end == NONE) {
                at = parents[at];
                continue;
            }
            firstEnds[at] = nextEnds[end];
            int other = nodeAt(edges, end ^ 1);
            if (parents[other] == NONE) {
                attach(other, at, edges.weight(end / 2));
                order[visited++] = other;
                at = other;
            }
        }
        return visited;
    }

    private void attach(int node, int parent, double weight) {
        parents[node] = parent;
        parentWeights[node] = weight;
        depths[node] = depths[parent] + 1 / weight;
        levels[node] = levels[parent] + 1;
        int above = jumps[parent];
        boolean joinsTwoJumps = levels[parent] - levels[above] == levels[above] - levels[jumps[above]];
        jumps[node] = joinsTwoJumps ? jumps[above] : parent;
        jumpLengths[node] = 1 / weight + (joinsTwoJumps ? jumpLengths[parent] + jumpLengths[above] : 0);
    }

    private static int nodeAt(EdgeList edges, int end) {
        return end % 2 == 0 ? edges.source(end / 2) : edges.target(end / 2);
    }
}
