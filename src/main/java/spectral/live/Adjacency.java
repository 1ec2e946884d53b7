package spectral.live;

import spectral.graph.Pairs;
import spectral.memory.Arena;

/**
 * Numbered pairs of nodes that come and go, listed at both ends. Numbers are reused. It takes about 36 bytes a pair, in the
 * given arena.
 */
final class Adjacency {
    public static final int NONE = PairNumbers.NONE;

    private final PairNumbers numbers;
    // Edge e is listed as 2e at its first end, and as 2e + 1 at its second.
    private final NodeLists rows;
    private int nodeCount;
    private int activeNodes;

    /** Work on one edge at a node. It may not add or remove edges. */
    public interface Neighbours {
        void visit(int edge, int other);
    }

    public Adjacency(Arena arena) {
        numbers = new PairNumbers(arena);
        rows = new NodeLists(arena);
    }

    public long edgeCount() {
        return numbers.size();
    }

    /** Above every edge's number. */
    public int numberLimit() {
        return numbers.limit();
    }

    /** Above every node that has ever had an edge. */
    public int nodeCount() {
        return nodeCount;
    }

    public int activeNodes() {
        return activeNodes;
    }

    public boolean isActive(int node) {
        return size(node) > 0;
    }

    /** The number of edges at a node. */
    public int size(int node) {
        return rows.size(node);
    }

    public int edgeAt(int node, int place) {
        return rows.get(node, place) / 2;
    }

    public int placeAtSecond(int edge) {
        return rows.placeOf(2 * edge + 1);
    }

    public int find(long pair) {
        return numbers.find(pair);
    }

    /** {@link #NONE} for a free number. */
    public long pair(int edge) {
        return numbers.pair(edge);
    }

    /** It takes the last place at both ends. */
    public int add(long pair) {
        int edge = numbers.add(pair);
        nodeCount = Math.max(nodeCount, Math.max(Pairs.first(pair), Pairs.second(pair)) + 1);
        link(Pairs.first(pair), 2 * edge);
        link(Pairs.second(pair), 2 * edge + 1);
        return edge;
    }

    /** At both ends, the last edge takes its place. */
    public void remove(int edge) {
        long pair = pair(edge);
        unlink(Pairs.first(pair), 2 * edge);
        unlink(Pairs.second(pair), 2 * edge + 1);
        numbers.remove(edge);
    }

    public void forEachAt(int node, Neighbours neighbours) {
        for (int place = 0, size = size(node); place < size; place++) {
            int half = rows.get(node, place);
            long pair = pair(half >> 1);
            neighbours.visit(half >> 1, (half & 1) == 0 ? Pairs.second(pair) : Pairs.first(pair));
        }
    }

    private void link(int node, int half) {
        activeNodes += isActive(node) ? 0 : 1;
        rows.add(node, half);
    }

    private void unlink(int node, int half) {
        rows.remove(node, half);
        activeNodes -= isActive(node) ? 0 : 1;
    }
}
