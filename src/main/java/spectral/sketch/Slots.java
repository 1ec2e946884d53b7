package spectral.sketch;

import spectral.memory.Arena;
import spectral.memory.LongArray;
import spectral.memory.LongMap;

/**
 * The storage of a sketch: for each node and level that has anything, a slot.
 *
 * <p>A slot is a block of longs: its count of relationships, its degree in fixed point, its shape, and then either a
 * list of (key, amount) or, once that would be longer, a table of {@link PowerSums}. A slot with nothing left is freed.
 */
final class Slots implements AutoCloseable {
    public static final long ABSENT = LongMap.ABSENT;

    private static final int COUNT = 0;
    private static final int DEGREE = 1;
    private static final int SHAPE = 2;
    private static final int HEADER = 3;
    private static final int LEVEL_BITS = 12;
    private static final int WORDS_PER_CACHE_LINE = 8;

    // A list's shape is its room in the high half and its size in the low half.
    private static final long TABLE = -1;

    private final Arena arena;
    private final int capacity;
    private LongMap directory;
    private BlockPool pool;
    // Keeps the compiler from dropping the loads of a fetch.
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** Work on one (key, amount) of a list. */
    public interface Items {
        void visit(long key, long amount);
    }

    public Slots(Arena arena, int capacity) {
        this.arena = arena;
        this.capacity = capacity;
        directory = new LongMap(arena);
        pool = new BlockPool(arena, 0);
    }

    public static long id(int node, int level) {
        return ((long) node << LEVEL_BITS) | (level - Entry.LOWEST_LEVEL);
    }

    public static int node(long id) {
        return (int) (id >>> LEVEL_BITS);
    }

    public static int level(long id) {
        return (int) (id & ((1 << LEVEL_BITS) - 1)) + Entry.LOWEST_LEVEL;
    }

    public int capacity() {
        return capacity;
    }

    public long size() {
        return directory.size();
    }

    /** A slot's block, which is valid until the next change. */
    public long find(long id) {
        return directory.get(id);
    }

    /** Brings slots into the cache, each step for all at once, so that the waits for memory overlap. */
    public void fetch(long[] ids, int count) {
        long[] blocks = new long[count];
        long sum = 0;
        for (int at = 0; at < count; at++) {
            sum += directory.touch(ids[at]);
        }

        for (int at = 0; at < count; at++) {
            blocks[at] = directory.get(ids[at]);
        }
        for (int at = 0; at < count; at++) {
            sum += blocks[at] == ABSENT ? 0 : count(blocks[at]) + listSize(blocks[at]);
        }
        for (int at = 0; at < count; at++) {
            long block = blocks[at];
            long used = block == ABSENT ? 0 : isTable(block) ? length(block) : HEADER + 2L * listSize(block);
            for (long word = used - 1; word >= HEADER; word -= WORDS_PER_CACHE_LINE) {
                sum += pool.words.get(block + word);
            }
        }
        fetched = sum;
    }

    /** Visits each slot's id and block. */
    public void forEach(LongMap.Entries slots) {
        directory.forEach(slots);
    }

    public long count(long block) {
        return pool.words.get(block + COUNT);
    }

    public long degreeUnits(long block) {
        return pool.words.get(block + DEGREE);
    }

    public boolean isTable(long block) {
        return pool.words.get(block + SHAPE) == TABLE;
    }

    public int listSize(long block) {
        return (int) pool.words.get(block + SHAPE);
    }

    public void forEachListed(long block, Items items) {
        for (int i = 0, size = listSize(block); i < size; i++) {
            items.visit(pool.words.get(block + HEADER + 2L * i), pool.words.get(block + HEADER + 2L * i + 1));
        }
    }

    /** Adds the slot's table to {@code sums}, whichever shape it has. */
    public void addSums(long id, long block, long[] sums) {
        if (isTable(block)) {
            PowerSums.addInto(sums, table(block));
            return;
        }
        forEachListed(block, (key, amount) -> PowerSums.addEntry(sums, key, Entry.amountAt(node(id), key, amount)));
        PowerSums.reduce(sums);
    }

    /** Visits the slot's entries, whichever shape it has, unless it is a table of more than {@code most}. */
    public boolean list(long id, long block, int most, Items items) {
        if (!isTable(block)) {
            forEachListed(block, items);
            return true;
        }
        long[] sums = new long[PowerSums.length(capacity)];
        addSums(id, block, sums);
        PowerSums.Listing listing = PowerSums.list(sums, most);
        for (int i = 0; listing != null && i < listing.keys().length; i++) {
            long key = listing.keys()[i];
            items.visit(key, Entry.amountAt(node(id), key, listing.amounts()[i]));
        }
        return listing != null;
    }

    /** Starts a change to a slot, creating it if need be. {@link #settle} ends the change. */
    public long open(long id, long count, long degreeUnits) {
        long block = directory.get(id);
        if (block == ABSENT) {
            block = pool.allocate(HEADER + 2);
            pool.words.set(block + SHAPE, 1L << 32);
            directory.put(id, block);
        }
        pool.words.set(block + COUNT, count(block) + count);
        pool.words.set(block + DEGREE, degreeUnits(block) + degreeUnits);
        return block;
    }

    /** Returns the slot's block, which may have moved. */
    public long addEntry(long id, long block, long key, long amount) {
        if (isTable(block)) {
            PowerSums.addEntry(table(block), key, Entry.amountAt(node(id), key, amount));
            return block;
        }
        int size = listSize(block);
        LongArray.Slice list = pool.words.slice(block + HEADER, block + HEADER + 2L * room(block));
        for (int i = 0; i < 2 * size; i += 2) {
            if (list.get(i) == key) {
                list.set(i + 1, list.get(i + 1) + amount);
                if (list.get(i + 1) == 0) {
                    list.set(i, list.get(2 * size - 2));
                    list.set(i + 1, list.get(2 * size - 1));
                    pool.words.set(block + SHAPE, pool.words.get(block + SHAPE) - 1);
                }
                return block;
            }
        }
        if (size == room(block)) {
            return addEntry(id, size == capacity ? toTable(id, block) : toList(id, block, size + 1), key, amount);
        }
        list.set(2 * size, key);
        list.set(2 * size + 1, amount);
        pool.words.set(block + SHAPE, pool.words.get(block + SHAPE) + 1);
        return block;
    }

    /** For an entry whose slots at both ends are tables. */
    public void addToTables(long lowBlock, long highBlock, long key, long amount) {
        PowerSums.move(key, amount, table(lowBlock), table(highBlock));
    }

    /** Returns the slot's block, which may have moved. */
    public long addTable(long id, long block, long[] sums) {
        long table = isTable(block) ? block : toTable(id, block);
        PowerSums.add(table(table), sums);
        return table;
    }

    /** Shrinks or frees a slot that has lost entries. The gap to where it grows keeps it from going back and forth. */
    public void settle(long id, long block) {
        long settled = block;
        if (isTable(block) && count(block) >= 0 && count(block) <= capacity * 3L / 4) {
            settled = toList(id, block, (int) count(block));
        } else if (!isTable(block) && listSize(block) < room(block) / 3) {
            settled = toList(id, block, listSize(block));
        }
        if (!isTable(settled) && listSize(settled) == 0 && count(settled) == 0 && degreeUnits(settled) == 0) {
            pool.free(settled, length(settled));
            directory.remove(id);
        }
    }

    /** Gives back the room of freed blocks, if that is worth a copy. */
    public void compact() {
        if (pool.liveWords() >= pool.words.length() - pool.words.length() / 8) {
            return;
        }
        BlockPool tight = new BlockPool(arena, pool.liveWords());
        LongMap moved = new LongMap(arena);
        directory.forEach((id, block) -> {
            int length = length(block);
            long copy = tight.allocate(length);
            for (int i = 0; i < length; i++) {
                tight.words.set(copy + i, pool.words.get(block + i));
            }
            moved.put(id, copy);
        });
        close();
        pool = tight;
        directory = moved;
    }

    @Override
    public void close() {
        directory.close();
        pool.close();
    }

    private long toTable(long id, long block) {
        long[] sums = new long[PowerSums.length(capacity)];
        addSums(id, block, sums);
        long table = move(id, block, HEADER + sums.length, TABLE);
        PowerSums.add(table(table), sums);
        return table;
    }

    /** Leaves a table as it is if it holds more than {@code size} entries, as one with unmatched deletes may. */
    private long toList(long id, long block, int size) {
        long[] items = new long[2 * size];
        int[] filled = {0};
        boolean listed = list(id, block, size, (key, amount) -> {
            items[filled[0]++] = key;
            items[filled[0]++] = amount;
        });
        if (!listed) {
            return block;
        }
        int room = roomFor(size);
        long list = move(id, block, HEADER + 2 * room, ((long) room << 32) | (filled[0] / 2));
        for (int i = 0; i < filled[0]; i++) {
            pool.words.set(list + HEADER + i, items[i]);
        }
        return list;
    }

    private int roomFor(int size) {
        int room = 1;
        while (room < size) {
            room += 1 + room / 3;
        }
        return Math.min(room, capacity);
    }

    private long move(long id, long block, int length, long shape) {
        long moved = pool.allocate(length);
        pool.words.set(moved + COUNT, count(block));
        pool.words.set(moved + DEGREE, degreeUnits(block));
        pool.words.set(moved + SHAPE, shape);
        pool.free(block, length(block));
        directory.put(id, moved);
        return moved;
    }

    private LongArray.Slice table(long block) {
        return pool.words.slice(block + HEADER, block + HEADER + PowerSums.length(capacity));
    }

    private int room(long block) {
        return (int) (pool.words.get(block + SHAPE) >>> 32);
    }

    private int length(long block) {
        return HEADER + (isTable(block) ? PowerSums.length(capacity) : 2 * room(block));
    }
}
