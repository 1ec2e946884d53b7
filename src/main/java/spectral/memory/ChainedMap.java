package spectral.memory;

import java.util.function.LongConsumer;

/**
 * Numbers entries by a key and a tag, where a key has few tags. A key's entries are chained in the order of their tags, so that a sum
 * over them does not depend on their history. Numbers are reused. It takes 8 off-heap bytes an entry and a {@link LongMap} of the keys,
 * and serves one thread at a time.
 */
public final class ChainedMap {
    public static final int NONE = (int) LongMap.ABSENT;

    private final LongMap firsts;
    // For each entry, the next of its key or else the next free one, and its tag.
    private final IntArray links;
    private int used;
    private int firstFree = NONE;

    public ChainedMap(Arena arena) {
        firsts = new LongMap(arena);
        links = arena.ints(0);
    }

    public long keyCount() {
        return firsts.size();
    }

    /** Or {@link #NONE}, here and below. */
    public int first(long key) {
        return (int) firsts.get(key);
    }

    public int next(int entry) {
        return links.get(2L * entry);
    }

    public int tag(int entry) {
        return links.get(2L * entry + 1);
    }

    public int find(long key, int tag) {
        int entry = first(key);
        while (entry != NONE && tag(entry) != tag) {
            entry = next(entry);
        }
        return entry;
    }

    /** The key must not have this tag yet. */
    public int add(long key, int tag) {
        int entry = firstFree;
        if (entry == NONE) {
            links.growTo(2L * Math.incrementExact(used));
            entry = used++;
        } else {
            firstFree = next(entry);
        }
        int before = lastBefore(key, tag);
        links.set(2L * entry, before == NONE ? first(key) : next(before));
        links.set(2L * entry + 1, tag);
        link(key, before, entry);
        return entry;
    }

    public void remove(long key, int entry) {
        link(key, lastBefore(key, tag(entry)), next(entry));
        links.set(2L * entry, firstFree);
        firstFree = entry;
    }

    public void forEachKey(LongConsumer keys) {
        firsts.forEach((key, first) -> keys.accept(key));
    }

    private int lastBefore(long key, int tag) {
        int before = NONE;
        for (int entry = first(key); entry != NONE && tag(entry) < tag; entry = next(entry)) {
            before = entry;
        }
        return before;
    }

    private void link(long key, int before, int entry) {
        if (before != NONE) {
            links.set(2L * before, entry);
        } else if (entry != NONE) {
            firsts.put(key, entry);
        } else {
            firsts.remove(key);
        }
    }
}
