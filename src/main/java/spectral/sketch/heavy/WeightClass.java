package spectral.sketch.heavy;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import spectral.graph.Hashing;
import spectral.memory.Arena;
import spectral.memory.LongMap;

/**
 * The relationships whose weights lie between one power of two and the next. It has a CountSketch of the incidence
 * matrix for each height, so that those from height s up sketch a sample at the rate 2⁻ˢ. A CountSketch has a counter
 * for each bucket and node, of which only those that are not 0 are stored.
 */
final class WeightClass implements AutoCloseable {
    /** An amount is a weight in fixed point, where this is the least of the class. */
    static final long UNIT = 1 << 20;

    private final Arena arena;
    private final HeavyLayout layout;
    private final NavigableMap<Integer, LongMap> tables = new TreeMap<>();
    private final long[] degrees = new long[HeavySketch.MOST_NODES];
    private long count;

    WeightClass(Arena owner, HeavyLayout layout) {
        arena = owner.child();
        this.layout = layout;
    }

    static int bucketOf(long key) {
        return (int) (key >>> 32);
    }

    static int nodeOf(long key) {
        return (int) key;
    }

    /** Counters are stored doubled, which keeps them apart from {@link LongMap#ABSENT}. */
    static long counterOf(long stored) {
        return stored >> 1;
    }

    /** By height. */
    Map<Integer, LongMap> tables() {
        return tables;
    }

    long count() {
        return count;
    }

    /** The sum of the amounts at a node. */
    long degree(int node) {
        return degrees[node];
    }

    /** A negative amount takes a relationship out. */
    void add(int height, int low, int high, long amount) {
        count += Long.signum(amount);
        degrees[low] += amount;
        degrees[high] += amount;
        LongMap table = tableAt(height);
        for (int row = 0; row < HeavyLayout.ROWS; row++) {
            long place = layout.place(Hashing.pair(low, high), row);
            int bucket = layout.bucket(place, row);
            long stored = 2 * amount * HeavyLayout.coefficient(place);
            addTo(table, Hashing.pair(bucket, low), stored);
            addTo(table, Hashing.pair(bucket, high), -stored);
        }
        dropIfEmpty(height, table);
    }

    void addAll(WeightClass other) {
        count += other.count;
        for (int node = 0; node < degrees.length; node++) {
            degrees[node] += other.degrees[node];
        }
        other.tables.forEach((height, theirs) -> {
            LongMap table = tableAt(height);
            theirs.forEach((key, stored) -> addTo(table, key, stored));
            dropIfEmpty(height, table);
        });
    }

    @Override
    public void close() {
        arena.close();
    }

    private LongMap tableAt(int height) {
        return tables.computeIfAbsent(height, unused -> new LongMap(arena));
    }

    private void dropIfEmpty(int height, LongMap table) {
        if (table.size() == 0) {
            table.close();
            tables.remove(height);
        }
    }

    private static void addTo(LongMap table, long key, long change) {
        long before = table.get(key);
        long after = before == LongMap.ABSENT ? change : before + change;
        if (after == 0) {
            table.remove(key);
        } else {
            table.put(key, after);
        }
    }
}
