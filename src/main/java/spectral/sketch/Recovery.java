package spectral.sketch;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/**
 * The entries recovered from a sketch so far, and what is left of its slots once they are subtracted. A slot is
 * <em>open</em> while it holds unknown entries. The sketch itself is not changed; all memory is in the job's arena.
 */
final class Recovery {
    static final int BOTTOM = Entry.LOWEST_LEVEL;

    // An open slot from which nothing has been subtracted is read from the sketch.
    private static final long UNTOUCHED = Long.MAX_VALUE;

    private final Job job;
    private final Slots slots;
    private final int nodeCount;
    private LongArray known;
    private long entryCount;
    private final LongMap openSlots;
    private final BlockPool remainders;
    private final LongLinkedOpenHashSet slotsToTry = new LongLinkedOpenHashSet();
    private final int[] openLevels;

    /** Lists every slot that holds few enough relationships, and then peels. */
    Recovery(Job job, GraphSketch sketch) {
        this.job = job;
        slots = sketch.slots();
        nodeCount = sketch.nodeCount();
        known = job.arena().longs(0);
        openSlots = new LongMap(job.arena());
        remainders = new BlockPool(job.arena(), 0);
        IntSet levels = new IntOpenHashSet();
        slots.forEach((id, block) -> {
            if (slots.count(block) > slots.capacity()) {
                openSlots.put(id, UNTOUCHED);
                levels.add(Slots.level(id));
                slotsToTry.add(id);
            }
        });
        openLevels = levels.intStream().sorted().toArray();
        slots.forEach(this::listIfSmall);
        peel();
    }

    long entryCount() {
        return entryCount;
    }

    void forEachEntry(Consumer<Entry> entries) {
        for (long index = 0; index < entryCount(); index++) {
            job.tick(index);
            entries.accept(entry(index));
        }
    }

    /** Brings the entries of each pair together, and those of each node near each other, which spares cache misses. */
    void sortByPair() {
        long[] ends = new long[nodeCount + 1];
        forEachEntry(entry -> ends[entry.low() + 1]++);
        for (int node = 0; node < nodeCount; node++) {
            ends[node + 1] += ends[node];
        }
        LongArray sorted = job.arena().longs(3 * entryCount);
        forEachEntry(entry -> store(sorted, ends[entry.low()]++, entry));
        known.close();
        known = sorted;
        List<Entry> row = new ArrayList<>();
        for (int node = 0; node < nodeCount; node++) {
            job.tick(node);
            long start = node == 0 ? 0 : ends[node - 1];
            for (long index = start; index < ends[node]; index++) {
                row.add(entry(index));
            }
            row.sort(Comparator.comparingLong(Entry::key));
            for (int at = 0; at < row.size(); at++) {
                store(known, start + at, row.get(at));
            }
            row.clear();
        }
    }

    boolean isComplete() {
        return openSlots.size() == 0;
    }

    /** For each node, the level from which all its entries are known. */
    int[] floors() {
        int[] floors = new int[nodeCount];
        Arrays.fill(floors, BOTTOM);
        openSlots.forEach(
                (id, remainder) -> floors[Slots.node(id)] = Math.max(floors[Slots.node(id)], Slots.level(id) + 1));
        return floors;
    }

    /**
     * Adds up the nodes' slots, in which the edges among them cancel, and lists the edges that leave them, from the top
     * level down. Returns the level from which all such edges are known.
     *
     * @param floor the highest of the nodes' own floors
     */
    int listBoundary(int[] nodes, int from, int to, int floor) {
        for (int index = Arrays.binarySearch(openLevels, floor - 1); index >= 0; index--) {
            job.progress().stopIfCancelled();
            int level = openLevels[index];
            long[] sums = new long[PowerSums.length(slots.capacity())];
            int open = 0;
            for (int i = from; i < to; i++) {
                open += addRemainder(Slots.id(nodes[i], level), sums) ? 1 : 0;
            }
            PowerSums.Listing listing = PowerSums.list(sums, open > 1 ? slots.capacity() : peelLimit());
            if (listing == null) {
                return level + 1;
            }
            learn(listing, level);
        }
        return BOTTOM;
    }

    /** Lists each open slot with few unknown entries and subtracts them at their other ends, until none is left. */
    void peel() {
        while (!slotsToTry.isEmpty()) {
            job.progress().stopIfCancelled();
            long id = slotsToTry.removeFirstLong();
            long[] sums = new long[PowerSums.length(peelLimit())];
            PowerSums.Listing listing = addRemainder(id, sums) ? PowerSums.list(sums, peelLimit()) : null;
            if (listing != null) {
                openSlots.remove(id);
                learn(listing, Slots.level(id));
            }
        }
    }

    private Entry entry(long index) {
        return new Entry(known.get(3 * index), (int) known.get(3 * index + 1), known.get(3 * index + 2));
    }

    private static void store(LongArray words, long index, Entry entry) {
        words.set(3 * index, entry.key());
        words.set(3 * index + 1, entry.level());
        words.set(3 * index + 2, entry.amount());
    }

    /** Listing a table takes time in the square of its entries, so the full capacity is kept for clusters. */
    private int peelLimit() {
        return slots.capacity() / 2;
    }

    private void listIfSmall(long id, long block) {
        if (openSlots.get(id) != LongMap.ABSENT) {
            return;
        }
        job.progress().stopIfCancelled();
        int node = Slots.node(id);
        int level = Slots.level(id);
        require(slots.count(block) > 0);
        require(slots.list(id, block, slots.capacity(), (key, amount) -> {
            Entry entry = new Entry(key, level, amount);
            // Of two small slots, the lower end's reports the entry.
            if (entry.low() == node || openSlots.get(Slots.id(entry.low(), level)) != LongMap.ABSENT) {
                learn(entry);
            }
        }));
    }

    private void learn(PowerSums.Listing listing, int level) {
        for (int i = 0; i < listing.keys().length; i++) {
            learn(new Entry(listing.keys()[i], level, Math.abs(listing.amounts()[i])));
        }
    }

    private void learn(Entry entry) {
        require(entry.amount() > 0 && entry.low() < entry.high() && entry.high() < nodeCount);
        known.growTo(3 * entryCount + 3);
        store(known, entryCount++, entry);
        subtract(entry.low(), entry);
        subtract(entry.high(), entry);
    }

    private void subtract(int node, Entry entry) {
        long id = Slots.id(node, entry.level());
        long remainder = openSlots.get(id);
        if (remainder == LongMap.ABSENT) {
            return;
        }
        int length = PowerSums.length(slots.capacity());
        if (remainder == UNTOUCHED) {
            long[] sums = new long[length];
            addRemainder(id, sums);
            remainder = remainders.allocate(length);
            openSlots.put(id, remainder);
            PowerSums.add(table(remainder), sums);
        }
        PowerSums.addEntry(table(remainder), entry.key(), -Entry.amountAt(node, entry.key(), entry.amount()));
        slotsToTry.add(id);
    }

    /** Returns whether the slot is open. */
    private boolean addRemainder(long id, long[] sums) {
        long remainder = openSlots.get(id);
        if (remainder == UNTOUCHED) {
            slots.addSums(id, slots.find(id), sums);
        } else if (remainder != LongMap.ABSENT) {
            PowerSums.addInto(sums, table(remainder));
        }
        return remainder != LongMap.ABSENT;
    }

    private LongArray.Slice table(long remainder) {
        return remainders.words.slice(remainder, remainder + PowerSums.length(slots.capacity()));
    }

    private static void require(boolean consistent) {
        if (!consistent) {
            throw new InputException("The sketch holds a delete that matches no insert, so it stands for no graph.");
        }
    }
}
