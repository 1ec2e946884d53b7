package spectral.live;

import spectral.graph.InputException;
import spectral.memory.Arena;
import spectral.memory.IntArray;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/** Numbered pairs of nodes that come and go, listed at both ends. Numbers are reused. It lives in the given arena. */
final class Adjacency {
    static final int NONE = -1;

    private final LongMap numbers;
    private final LongArray pairs;
    // Edge e has the halves 2e at its first end and 2e + 1 at its second. Links are stored plus one, so that 0 is none.
    private final IntArray nextHalves;
    private final IntArray previousHalves;
    private final IntArray firstHalves;
    private int used;
    private int firstFree = NONE;
    private int nodeCount;
    private int activeNodes;

    /** Work on one edge at a node. */
    interface Neighbours {
        void visit(int edge, int other);
    }

    Adjacency(Arena arena) {
        numbers = new LongMap(arena);
        pairs = arena.longs(0);
        nextHalves = arena.ints(0);
        previousHalves = arena.ints(0);
        firstHalves = arena.ints(0);
    }

    static int first(long pair) {
        return (int) (pair >>> 32);
    }

    static int second(long pair) {
        return (int) pair;
    }

    long edgeCount() {
        return numbers.size();
    }

    /** Above every edge's number. */
    int numberLimit() {
        return used;
    }

    /** Above every node that has ever had an edge. */
    int nodeCount() {
        return nodeCount;
    }

    int activeNodes() {
        return activeNodes;
    }

    boolean isActive(int node) {
        return node < nodeCount && firstHalves.get(node) != 0;
    }

    int find(long pair) {
        return (int) numbers.get(pair);
    }

    /** {@link #NONE} for a free number. */
    long pair(int edge) {
        return pairs.get(edge);
    }

    int add(long pair) {
        int edge = takeNumber();
        numbers.put(pair, edge);
        pairs.set(edge, pair);
        nodeCount = Math.max(nodeCount, Math.max(first(pair), second(pair)) + 1);
        firstHalves.growTo(nodeCount);
        link(first(pair), 2 * edge);
        link(second(pair), 2 * edge + 1);
        return edge;
    }

    void remove(int edge) {
        long pair = pairs.get(edge);
        unlink(first(pair), 2 * edge);
        unlink(second(pair), 2 * edge + 1);
        numbers.remove(pair);
        pairs.set(edge, NONE);
        nextHalves.set(2 * edge, firstFree);
        firstFree = edge;
    }

    void forEachAt(int node, Neighbours neighbours) {
        for (int half = node < nodeCount ? firstHalves.get(node) - 1 : NONE;
                half != NONE;
                half = nextHalves.get(half) - 1) {
            long pair = pairs.get(half / 2);
            neighbours.visit(half / 2, half % 2 == 0 ? second(pair) : first(pair));
        }
    }

    private int takeNumber() {
        int free = firstFree;
        if (free != NONE) {
            firstFree = nextHalves.get(2 * free);
            return free;
        }
        if (used == Integer.MAX_VALUE / 2) {
            throw new InputException("A maintained sparsifier can keep at most " + used + " edges. Raise its ε.");
        }
        pairs.growTo(used + 1L);
        nextHalves.growTo(2L * used + 2);
        previousHalves.growTo(2L * used + 2);
        return used++;
    }

    private void link(int node, int half) {
        int first = firstHalves.get(node);
        nextHalves.set(half, first);
        previousHalves.set(half, 0);
        firstHalves.set(node, half + 1);
        if (first == 0) {
            activeNodes++;
        } else {
            previousHalves.set(first - 1, half + 1);
        }
    }

    private void unlink(int node, int half) {
        int next = nextHalves.get(half);
        int previous = previousHalves.get(half);
        if (previous == 0) {
            firstHalves.set(node, next);
        } else {
            nextHalves.set(previous - 1, next);
        }
        if (next != 0) {
            previousHalves.set(next - 1, previous);
        }
        activeNodes -= firstHalves.get(node) == 0 ? 1 : 0;
    }
}
