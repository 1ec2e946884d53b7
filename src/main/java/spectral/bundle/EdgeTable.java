package spectral.bundle;

import it.unimi.dsi.fastutil.ints.IntArrays;
import spectral.memory.Arena;
import spectral.memory.IntArray;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/**
 * A changing graph as numbered edges, each the sum of the {@link WeightPart}s of one pair and exponent, with exact degrees.
 * Numbers are reused. It takes 45 to 75 bytes an edge, in the given arena.
 */
final class EdgeTable {
    static final int NONE = (int) LongMap.ABSENT;

    private static final int EXPONENT_BITS = 12;

    private final LongMap firstOfPair;
    private final LongArray pairs;
    private final LongArray amounts;
    private final IntArray exponents;

    // The next edge of the same pair, or for a free number the next free one.
    private final IntArray nexts;

    // For each node and exponent, the sum of the amounts.
    private final LongMap degreeParts;
    private int[] edgeCounts = IntArrays.EMPTY_ARRAY;
    // For each node, a range that holds the exponents of its edges.
    private int[] lowestExponents = IntArrays.EMPTY_ARRAY;
    private int[] highestExponents = IntArrays.EMPTY_ARRAY;
    private int nodeCount;
    private int activeNodes;
    private int numbersUsed;
    private int firstFree = NONE;

    EdgeTable(Arena arena) {
        firstOfPair = new LongMap(arena);
        pairs = arena.longs(0);
        amounts = arena.longs(0);
        exponents = arena.ints(0);
        nexts = arena.ints(0);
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
        return new WeightPart(pairs.get(edge), exponents.get(edge), amounts.get(edge));
    }

    /** The edge that this share belongs to, or {@link #NONE}. */
    int find(WeightPart piece) {
        int edge = (int) firstOfPair.get(piece.pair());
        while (edge != NONE && exponents.get(edge) != piece.exponent()) {
            edge = nexts.get(edge);
        }
        return edge;
    }

    int create(WeightPart piece) {
        int edge = takeNumber();
        pairs.set(edge, piece.pair());
        exponents.set(edge, piece.exponent());
        nexts.set(edge, (int) firstOfPair.get(piece.pair()));
        firstOfPair.put(piece.pair(), edge);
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
            free(edge);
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
        return (int) firstOfPair.get(pair);
    }

    /** The next edge of the same pair, or {@link #NONE}. */
    int next(int edge) {
        return nexts.get(edge);
    }

    private int takeNumber() {
        int edge = firstFree;
        if (edge != NONE) {
            firstFree = nexts.get(edge);
            return edge;
        }
        int wanted = EdgeOrder.requireCountable(numbersUsed + 1L);
        pairs.growTo(wanted);
        amounts.growTo(wanted);
        exponents.growTo(wanted);
        nexts.growTo(wanted);
        return numbersUsed++;
    }

    private void free(int edge) {
        long pair = pairs.get(edge);
        int before = (int) firstOfPair.get(pair);
        if (before != edge) {
            while (nexts.get(before) != edge) {
                before = nexts.get(before);
            }
            nexts.set(before, nexts.get(edge));
        } else if (nexts.get(edge) != NONE) {
            firstOfPair.put(pair, nexts.get(edge));
        } else {
            firstOfPair.remove(pair);
        }
        nexts.set(edge, firstFree);
        firstFree = edge;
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
