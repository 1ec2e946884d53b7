package spectral.sketch.heavy;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.LongMap;

/**
 * The rows whose weights lie between one power of two and the next. It has a CountSketch of them
 * for each height, so that those from height s up sketch a sample at the rate 2⁻ˢ. A CountSketch has a counter
 * for each bucket and column, of which only those that are not 0 are stored.
 */
final class WeightClass implements AutoCloseable {
    /** An amount is a weight in fixed point, where this is the least of the class. */
    static final long UNIT = 1 << 20;

    private final Arena arena;
    private final HeavyLayout layout;
    private final NavigableMap<Integer, LongMap> tables = new TreeMap<>();
    private final long[] diagonal;
    private long count;
    private long amounts;

    WeightClass(Arena owner, HeavyLayout layout, int columnCount) {
        diagonal = new long[columnCount];
        arena = owner.child();
        this.layout = layout;
    }

    static int bucketOf(long key) {
        return Pairs.first(key);
    }

    static int columnOf(long key) {
        return Pairs.second(key);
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
    double meanAmount() {
        return amounts / (double) count;
    }

    /** The sum of the amounts times the squares of a column's entries. */
    long diagonal(int column) {
        return diagonal[column];
    }

    /** A negative amount takes a row out. Rounding goes away from 0, so that it is undone too. */
    void add(int height, long number, RowDictionary.Row entries, long amount) {
        count += Long.signum(amount);
        amounts += amount;
        LongMap table = tableAt(height);
        double largest = entries.largest();
        for (int i = 0; i < entries.columns().length; i++) {
            int column = entries.columns()[i];
            double value = entries.values()[i] / largest;
            diagonal[column] += awayFromZero(amount * value * value);
            for (int row = 0; row < HeavyLayout.ROWS && value != 0; row++) {
                long place = layout.place(number, row);
                addTo(
                        table,
                        Pairs.of(layout.bucket(place, row), column),
                        2 * awayFromZero(amount * HeavyLayout.coefficient(place) * value));
            }
        }
        dropIfEmpty(height, table);
    }

    void addAll(WeightClass other) {
        count += other.count;
        amounts += other.amounts;
        Arrays.setAll(diagonal, column -> diagonal[column] + other.diagonal[column]);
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

    private static long awayFromZero(double value) {
        return (long) Math.copySign(Math.ceil(Math.abs(value)), value);
    }
}
