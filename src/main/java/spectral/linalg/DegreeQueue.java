package spectral.linalg;

import java.util.Arrays;

/** Nodes in buckets by degree, to take one of least degree in constant amortised time. */
final class DegreeQueue {
    private static final int NONE = -1;
    private static final int ABSENT = -2;

    private final long[] degrees;
    private final int[] heads;
    private final int[] next;
    private final int[] previous;
    private int lowest;

    /** Starts empty, and keeps the array of degrees up to date. */
    DegreeQueue(long[] degrees) {
        this.degrees = degrees;
        heads = new int[degrees.length + 1];
        next = new int[degrees.length];
        previous = new int[degrees.length];
        Arrays.fill(heads, NONE);
        Arrays.fill(previous, ABSENT);
    }

    void add(int node) {
        int bucket = bucketOf(node);
        next[node] = heads[bucket];
        previous[node] = NONE;
        if (heads[bucket] != NONE) {
            previous[heads[bucket]] = node;
        }
        heads[bucket] = node;
        lowest = Math.min(lowest, bucket);
    }

    void changeDegree(int node, int change) {
        if (change != 0 && previous[node] != ABSENT) {
            remove(node);
            degrees[node] += change;
            add(node);
        }
    }

    /** The queue must not be empty. */
    int takeLowest() {
        while (heads[lowest] == NONE) {
            lowest++;
        }
        int node = heads[lowest];
        remove(node);
        return node;
    }

    private void remove(int node) {
        if (previous[node] == NONE) {
            heads[bucketOf(node)] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] != NONE) {
            previous[next[node]] = previous[node];
        }
        previous[node] = ABSENT;
    }

    private int bucketOf(int node) {
        return (int) Math.min(degrees[node], degrees.length);
    }
}
