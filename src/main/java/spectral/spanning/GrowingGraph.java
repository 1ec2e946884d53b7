package spectral.spanning;

import java.util.Arrays;
import spectral.graph.EdgeList;
import spectral.memory.Arena;
import spectral.memory.LongList;

/** A graph that only gains edges, listed at both ends: 32 bytes an edge in the given arena. Threads may read it together. */
final class GrowingGraph {
    static final long NO_END = -1;

    private final EdgeList edges;
    // Edge e has the ends 2·e and 2·e + 1, each in a linked list at its node.
    private final LongList nextEnds;
    private final long[] firstEnds;
    private final int[] degrees;

    GrowingGraph(Arena arena, int nodeCount) {
        edges = new EdgeList(arena);
        nextEnds = new LongList(arena);
        firstEnds = new long[nodeCount];
        degrees = new int[nodeCount];
        Arrays.fill(firstEnds, NO_END);
    }

    EdgeList edges() {
        return edges;
    }

    int nodeCount() {
        return degrees.length;
    }

    int degree(int node) {
        return degrees[node];
    }

    void add(int source, int target, double length) {
        edges.add(source, target, length);
        attach(source);
        attach(target);
    }

    long firstEnd(int node) {
        return firstEnds[node];
    }

    long nextEnd(long end) {
        return nextEnds.get(end);
    }

    int across(long end) {
        return (end & 1) == 0 ? edges.target(end >> 1) : edges.source(end >> 1);
    }

    double length(long end) {
        return edges.weight(end >> 1);
    }

    private void attach(int node) {
        nextEnds.add(firstEnds[node]);
        firstEnds[node] = nextEnds.size() - 1;
        degrees[node]++;
    }
}
