package spectral.live;

import spectral.memory.Arena;
import spectral.memory.IntArray;
import spectral.memory.LongArray;

/**
 * For each node a list of small numbers that come and go, side by side in memory. A number is in one row at most. It
 * takes about 10 bytes a number, in the given arena.
 */
final class NodeLists {
    // A block starts with its node and its capacity, so that the blocks can be moved together in one sweep.
    private static final int HEADER = 2;
    private static final int LEAST_CAPACITY = 4;
    private static final int USED_PER_GARBAGE = 5;

    private final IntArray blocks;
    // Just after the header, or 0 for a node with no block.
    private final LongArray starts;
    private final IntArray sizes;
    private final IntArray places;
    private long used;
    private long garbage;

    NodeLists(Arena arena) {
        blocks = arena.ints(0);
        starts = arena.longs(0);
        sizes = arena.ints(0);
        places = arena.ints(0);
    }

    int size(int node) {
        return node < sizes.length() ? sizes.get(node) : 0;
    }

    int get(int node, int place) {
        return blocks.get(starts.get(node) + place);
    }

    int placeOf(int number) {
        return places.get(number);
    }

    /** It goes last. */
    void add(int node, int number) {
        starts.growTo(node + 1L);
        sizes.growTo(node + 1L);
        places.growTo(number + 1L);
        int size = sizes.get(node);
        if (size == capacity(node)) {
            enlarge(node);
        }
        put(node, size, number);
        sizes.set(node, size + 1);
    }

    /** The last of the row takes its place. */
    void remove(int node, int number) {
        int last = sizes.get(node) - 1;
        put(node, places.get(number), get(node, last));
        sizes.set(node, last);
        if (last == 0) {
            discardBlock(node);
        }
    }

    private int capacity(int node) {
        return starts.get(node) == 0 ? 0 : blocks.get(starts.get(node) - 1);
    }

    private void put(int node, int place, int number) {
        blocks.set(starts.get(node) + place, number);
        places.set(number, place);
    }

    private void enlarge(int node) {
        if (USED_PER_GARBAGE * garbage > used) {
            compact();
        }
        int capacity = roomFor(sizes.get(node));
        blocks.growTo(used + HEADER + capacity);
        long old = starts.get(node);
        discardBlock(node);
        append(node, old, capacity);
    }

    private void discardBlock(int node) {
        garbage += starts.get(node) == 0 ? 0 : HEADER + capacity(node);
        starts.set(node, 0);
    }

    private void compact() {
        long end = used;
        used = 0;
        garbage = 0;
        for (long start = HEADER; start < end; ) {
            int node = blocks.get(start - HEADER);
            int capacity = blocks.get(start - 1);
            if (starts.get(node) == start) {
                append(node, start, Math.min(capacity, roomFor(sizes.get(node))));
            }
            start += HEADER + capacity;
        }
    }

    /** Copies upwards, so the new block may overlap the old one from below. */
    private void append(int node, long from, int capacity) {
        long start = used + HEADER;
        blocks.set(start - HEADER, node);
        blocks.set(start - 1, capacity);
        for (int place = 0, size = sizes.get(node); place < size; place++) {
            blocks.set(start + place, blocks.get(from + place));
        }
        starts.set(node, start);
        used = start + capacity;
    }

    private static int roomFor(int size) {
        return size + Math.max(LEAST_CAPACITY, size / 3);
    }
}
