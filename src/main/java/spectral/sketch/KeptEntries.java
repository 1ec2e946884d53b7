package spectral.sketch;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import spectral.memory.Arena;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/** The entries of a sample, by pair, with exact amounts. It takes 37 to 60 bytes an entry, in the given arena. */
final class KeptEntries {
    private static final long NONE = LongMap.ABSENT;

    private final LongMap firstOfPair;
    // Two words an entry: its successor and its place, and its amount. A pair's entries are in the order of their
    // places, so that their sum does not depend on their history.
    private final LongArray records;
    private long used;
    private long firstFree = NONE;
    private int[] pairCounts = IntArrays.EMPTY_ARRAY;
    private int activeNodes;

    KeptEntries(Arena arena) {
        firstOfPair = new LongMap(arena);
        records = arena.longs(0);
    }

    long pairCount() {
        return firstOfPair.size();
    }

    boolean has(long pair) {
        return firstOfPair.get(pair) != NONE;
    }

    int activeNodes() {
        return activeNodes;
    }

    void add(Entry entry) {
        update(entry, true);
    }

    void put(Entry entry) {
        update(entry, false);
    }

    void forEachOf(long pair, Consumer<Entry> entries) {
        for (long at = firstOfPair.get(pair); at != NONE; at = next(at)) {
            entries.accept(Entry.at(pair, place(at), records.get(2 * at + 1)));
        }
    }

    void forEachPair(LongConsumer pairs) {
        firstOfPair.forEach((pair, first) -> pairs.accept(pair));
    }

    private void update(Entry entry, boolean adds) {
        long before = NONE;
        long at = firstOfPair.get(entry.pair());
        while (at != NONE && place(at) < entry.place()) {
            before = at;
            at = next(at);
        }
        if (at == NONE || place(at) != entry.place()) {
            long fresh = takeRecord();
            setHead(fresh, at, entry.place());
            records.set(2 * fresh + 1, entry.amount());
            link(entry, before, fresh);
            return;
        }
        records.set(2 * at + 1, entry.amount() + (adds ? records.get(2 * at + 1) : 0));
        if (records.get(2 * at + 1) == 0) {
            link(entry, before, next(at));
            setHead(at, firstFree, 0);
            firstFree = at;
        }
    }

    private void link(Entry entry, long before, long at) {
        long pairsBefore = pairCount();
        if (before != NONE) {
            setHead(before, at, place(before));
        } else if (at != NONE) {
            firstOfPair.put(entry.pair(), at);
        } else {
            firstOfPair.remove(entry.pair());
        }
        pairCounts = IntArrays.grow(pairCounts, entry.high() + 1);
        count(entry.low(), (int) (pairCount() - pairsBefore));
        count(entry.high(), (int) (pairCount() - pairsBefore));
    }

    private void count(int node, int change) {
        activeNodes += Integer.signum(pairCounts[node] + change) - Integer.signum(pairCounts[node]);
        pairCounts[node] += change;
    }

    private long takeRecord() {
        long free = firstFree;
        if (free != NONE) {
            firstFree = next(free);
            return free;
        }
        records.growTo(2 * used + 2);
        return used++;
    }

    private void setHead(long at, long next, int place) {
        records.set(2 * at, next << Entry.PLACE_BITS | place);
    }

    private long next(long at) {
        return records.get(2 * at) >> Entry.PLACE_BITS;
    }

    private int place(long at) {
        return (int) records.get(2 * at) & ((1 << Entry.PLACE_BITS) - 1);
    }
}
