package spectral.sketch;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import spectral.memory.Arena;
import spectral.memory.ChainedMap;
import spectral.memory.LongArray;

/** The entries of a sample, by pair, with exact amounts. It takes 37 to 60 bytes an entry, in the given arena. */
final class KeptEntries {
    private static final int NONE = ChainedMap.NONE;

    // By pair and place.
    private final ChainedMap entries;
    private final LongArray amounts;
    private int[] pairCounts = IntArrays.EMPTY_ARRAY;
    private int activeNodes;

    KeptEntries(Arena arena) {
        entries = new ChainedMap(arena);
        amounts = arena.longs(0);
    }

    long pairCount() {
        return entries.keyCount();
    }

    boolean has(long pair) {
        return entries.first(pair) != NONE;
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

    void forEachOf(long pair, Consumer<Entry> visitor) {
        for (int at = entries.first(pair); at != NONE; at = entries.next(at)) {
            visitor.accept(Entry.at(pair, entries.tag(at), amounts.get(at)));
        }
    }

    void forEachPair(LongConsumer pairs) {
        entries.forEachKey(pairs);
    }

    private void update(Entry entry, boolean adds) {
        long pairsBefore = pairCount();
        int at = entries.find(entry.pair(), entry.place());
        if (at == NONE) {
            at = entries.add(entry.pair(), entry.place());
            amounts.growTo(at + 1L);
            amounts.set(at, entry.amount());
        } else {
            amounts.set(at, entry.amount() + (adds ? amounts.get(at) : 0));
            if (amounts.get(at) == 0) {
                entries.remove(entry.pair(), at);
            }
        }
        pairCounts = IntArrays.grow(pairCounts, entry.high() + 1);
        count(entry.low(), (int) (pairCount() - pairsBefore));
        count(entry.high(), (int) (pairCount() - pairsBefore));
    }

    private void count(int node, int change) {
        activeNodes += Integer.signum(pairCounts[node] + change) - Integer.signum(pairCounts[node]);
        pairCounts[node] += change;
    }
}
