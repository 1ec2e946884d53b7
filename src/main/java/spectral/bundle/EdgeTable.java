package spectral.bundle;

import it.unimi.dsi.fastutil.ints.IntArrays;
import spectral.memory.Arena;
import spectral.memory.ChainedMap;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/**
 * A changing graph as numbered edges, each the sum of the {@link WeightPart}s of one pair and exponent, with exact degrees.
 * Numbers are reused. It takes 45 to 75 bytes an edge, in the given arena.
 */
final class EdgeTable {
    static final int NONE = ChainedMap.NONE;

    private static final int EXPONENT_BITS = 12;

    // By pair and exponent.
    private final ChainedMap edges;
    private final LongArray pairs;
    private final LongArray amounts;

    // For each node and exponent, the sum of the amounts.
    private final LongMap degreeParts;
    private int[] edgeCounts = IntArrays.EMPTY_ARRAY;
    // For each node, a range that holds the exponents of its edges.
    private int[] lowestExponents = IntArrays.EMPTY_ARRAY;
    private int[] highestExponents = IntArrays.EMPTY_ARRAY;
    private int nodeCount;
    private int activeNodes;

    EdgeTable(Arena arena) {
        edges = new ChainedMap(arena);
        pairs = arena.longs(0);
        amounts = arena.longs(0);

        degreeParts = new LongMap(arena);
    }

    /** One more than the highest node that has ever had an edge. */
    int nodeCount() {
        return nodeCount;
    }

    /** The nodes that have an edge now. */
    int activeNodes() {
        return activeNodes;
    }

    WeightPart get(int edge) {
        return new WeightPart(pairs.get(edge), edges.tag(edge), amounts.get(edge));
    }

    /** The edge that this share belongs to, or {@link #NONE}. */
    int find(WeightPart piece) {
        return edges.find(piece.pair(), piece.exponent());
    }

    int create(WeightPart piece) {
        int edge = edges.add(piece.pair(), piece.exponent());
        pairs.growTo(EdgeOrder.requireCountable(edge + 1L));
        amounts.growTo(edge + 1L);
        pairs.set(edge, piece.pair());
        nodeCount = Math.max(nodeCount, piece.high() + 1);
        edgeCounts = IntArrays.grow(edgeCounts, nodeCount);
        lowestExponents = IntArrays.grow(lowestExponents, nodeCount);
        highestExponents = IntArrays.grow(highestExponents, nodeCount);
        count(piece, 1);
        add(edge, piece);
        return edge;
    }

    /** An edge whose amount falls to 0 is gone. */
    void add(int edge, WeightPart piece) {
        amounts.set(edge, amounts.get(edge) + piece.amount());
        addToDegree(piece.low(), piece);
        addToDegree(piece.high(), piece);
        if (amounts.get(edge) == 0) {
            count(piece, -1);
            edges.remove(piece.pair(), edge);
        }
    }

    double degree(int node) {
        double degree = 0;
        for (int exponent = lowestExponents[node]; exponent <= highestExponents[node]; exponent++) {
            degree += Math.scalb(
                    (double) Math.max(0, degreeParts.get(keyOf(node, exponent))), exponent - WeightPart.FRACTION_BITS);
        }
        return degree;
    }

    /** The first of a pair's edges, or {@link #NONE}. */
    int first(long pair) {
        return edges.first(pair);
    }

    /** The next edge of the same pair, or {@link #NONE}. */
    int next(int edge) {
        return edges.next(edge);
    }

    private void count(WeightPart piece, int change) {
        for (int node : new int[] {piece.low(), piece.high()}) {
            boolean first = edgeCounts[node] == 0;
            lowestExponents[node] = first ? piece.exponent() : Math.min(lowestExponents[node], piece.exponent());
            highestExponents[node] = first ? piece.exponent() : Math.max(highestExponents[node], piece.exponent());
            activeNodes += Integer.signum(edgeCounts[node] + change) - Integer.signum(edgeCounts[node]);
            edgeCounts[node] += change;
        }
    }

    private void addToDegree(int node, WeightPart piece) {
        long key = keyOf(node, piece.exponent());
        long sum = Math.addExact(Math.max(0, degreeParts.get(key)), piece.amount());
        if (sum == 0) {
            degreeParts.remove(key);
        } else {
            degreeParts.put(key, sum);
        }
    }

    private static long keyOf(int node, int exponent) {
        return ((long) node << EXPONENT_BITS) | (exponent - WeightPart.LOWEST_EXPONENT);
    }
}
