package spectral.memory;

import it.unimi.dsi.fastutil.HashCommon;

/**
 * An off-heap hash map from non-negative longs to longs, by linear probing, for one thread at a time. It takes 21 to 43
 * bytes an entry, and half as much again while it grows.
 */
public final class LongMap implements AutoCloseable {
    public static final long ABSENT = -1;

    private static final int LEAST_SLOTS = 16;

    private final Arena arena;

    // A slot is two longs: the key plus one, so that 0 means empty, and the value.
    private LongArray slots;
    private long mask;
    private long size;

    /** Work on one entry. */
    public interface Entries {
        void visit(long key, long value);
    }

    public LongMap(Arena arena) {
        this.arena = arena;
        slots = arena.longs(2 * LEAST_SLOTS);
        mask = LEAST_SLOTS - 1;
    }

    public long size() {
        return size;
    }

    public long get(long key) {
        long slot = slotOf(key);
        return slots.get(2 * slot) == 0 ? ABSENT : slots.get(2 * slot + 1);
    }

    /** Loads the place where a key would be, with no branch that waits for it. The result means nothing. */
    public long touch(long key) {
        return slots.get(2 * homeOf(key));
    }

    public void put(long key, long value) {
        if (4 * (size + 1) > 3 * (mask + 1)) {
            grow();
        }
        long slot = slotOf(key);
        size += slots.get(2 * slot) == 0 ? 1 : 0;
        slots.set(2 * slot, key + 1);
        slots.set(2 * slot + 1, value);
    }

    /** Returns the value that the key had, or {@link #ABSENT}. */
    public long remove(long key) {
        long gap = slotOf(key);
        if (slots.get(2 * gap) == 0) {
            return ABSENT;
        }
        long removed = slots.get(2 * gap + 1);
        for (long slot = (gap + 1) & mask; slots.get(2 * slot) != 0; slot = (slot + 1) & mask) {
            long home = homeOf(slots.get(2 * slot) - 1);
            if (((slot - home) & mask) >= ((slot - gap) & mask)) {
                slots.set(2 * gap, slots.get(2 * slot));
                slots.set(2 * gap + 1, slots.get(2 * slot + 1));
                gap = slot;
            }
        }
        slots.set(2 * gap, 0);
        size--;
        return removed;
    }

    /** In no particular order. The map must not change meanwhile. */
    public void forEach(Entries entries) {
        visitAll(slots, entries);
    }

    @Override
    public void close() {
        slots.close();
    }

    private long homeOf(long key) {
        // The table's size is mixed in, or copying one map into another would fill it in one long run.
        return HashCommon.murmurHash3(key + mask) & mask;
    }

    private long slotOf(long key) {
        long slot = homeOf(key);
        while (slots.get(2 * slot) != 0 && slots.get(2 * slot) != key + 1) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private void grow() {
        LongArray larger = arena.longs(2 * slots.length());
        try (LongArray old = slots) {
            slots = larger;
            mask = 2 * mask + 1;
            size = 0;
            visitAll(old, this::put);
        }
    }

    private static void visitAll(LongArray slots, Entries entries) {
        for (long at = 0; at < slots.length(); at += 2) {
            if (slots.get(at) != 0) {
                entries.visit(slots.get(at) - 1, slots.get(at + 1));
            }
        }
    }
}
