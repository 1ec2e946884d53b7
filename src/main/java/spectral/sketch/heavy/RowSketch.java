package spectral.sketch.heavy;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.memory.Arena;

/**
 * Kapralov, Lee, Musco, Musco and Sidford's linear sketch of a matrix whose rows come from a dictionary: for each binary
 * class of weight and each sampling rate, a CountSketch of the rows.
 *
 * <ol>
 *   <li>It is a sum over the rows, in exact arithmetic. Updates commute, a delete undoes its insert, and sketches of the
 *       parts of a stream add up to the sketch of the whole.
 *   <li>A row has a height by the hash of its id, s or more with probability 2⁻ˢ.
 *   <li>An update changes 5 counters of 21 to 43 bytes for each entry. A column has at most 5·width for each class and height.
 *   <li>Weights are kept to 21 bits, and one row may be in it up to a million times.
 * </ol>
 *
 * <p>It lives in the given arena and serves one thread. {@link RowDecoder} reads it.
 */
public final class RowSketch implements AutoCloseable {
    /** Decoding inverts a dense matrix of this size, unless the rows are those of a plain graph. */
    public static final int MOST_COLUMNS = 512;

    /** Decoding tries every row. */
    public static final int MOST_ROWS = 1 << 24;

    final RowDictionary dictionary;
    final HeavyLayout layout;
    // By the exponent of their least weight. None is empty.
    final NavigableMap<Integer, WeightClass> classes = new TreeMap<>();
    private final Arena arena;
    private final long heightSeed;

    /** With the widest tables, which take no more memory than the counters in use, and make a false row least likely. */
    public RowSketch(Arena owner, RowDictionary dictionary, long seed) {
        this(owner, dictionary, HeavyLayout.forRate(Double.POSITIVE_INFINITY, seed));
    }

    public RowSketch(Arena owner, RowDictionary dictionary, HeavyLayout layout) {
        boolean plainGraph = dictionary instanceof GraphRows graph && !graph.signed();
        if (dictionary.rowCount() > MOST_ROWS || (dictionary.columnCount() > MOST_COLUMNS && !plainGraph)) {
            throw new InputException(
                    "The sketch takes a dictionary of at most %d rows and %d columns, and this one has %d and %d. For a graph, use GraphSketch, which takes any size."
                            .formatted(MOST_ROWS, MOST_COLUMNS, dictionary.rowCount(), dictionary.columnCount()));
        }
        this.dictionary = dictionary;
        this.layout = layout;
        arena = owner.child();
        heightSeed = Hashing.derive(layout.seed(), "height");
    }

    /** Changes the weight of one use of a row, where 0 stands for absent. The id is unique among the uses that exist at one time. */
    public void change(long id, long row, double oldWeight, double newWeight) {
        RowDictionary.Row entries = dictionary.row(Objects.checkIndex(row, dictionary.rowCount()));
        // The row is sketched with a largest entry of 1, and the weight makes up for that.
        double square = entries.largest() * entries.largest();
        boolean inRange =
                Arrays.stream(entries.columns()).allMatch(column -> column >= 0 && column < dictionary.columnCount());
        if (!inRange
                || entries.columns().length != entries.values().length
                || !(square > 0)
                || !isWeight(oldWeight * square)
                || !isWeight(newWeight * square)) {
            throw new IllegalArgumentException(
                    "Row %d cannot go from weight %s to %s. It needs finite entries, not all 0, in the dictionary's columns, and finite weights of at least 0."
                            .formatted(row, oldWeight, newWeight));
        }
        int height = Long.numberOfLeadingZeros(Hashing.hash(heightSeed, id));
        if (oldWeight * square != 0) {
            add(height, row, entries, oldWeight * square, -1);
        }
        if (newWeight * square != 0) {
            add(height, row, entries, newWeight * square, 1);
        }
    }

    /** Adds another sketch, which is left as it is. */
    public void merge(RowSketch other) {
        if (other == this || !layout.equals(other.layout) || !dictionary.equals(other.dictionary)) {
            throw new IllegalArgumentException(
                    "A sketch merges only with another that has its dictionary, width and seed.");
        }
        other.classes.forEach((exponent, theirs) -> {
            classAt(exponent).addAll(theirs);
            dropIfEmpty(exponent);
        });
    }

    @Override
    public void close() {
        arena.close();
    }

    private static boolean isWeight(double weight) {
        return weight >= 0 && Double.isFinite(weight);
    }

    private void add(int height, long row, RowDictionary.Row entries, double weight, int sign) {
        int exponent = weight < Double.MIN_NORMAL ? Math.getExponent(weight * 0x1p64) - 64 : Math.getExponent(weight);
        long amount = Math.round(Math.scalb(weight, -exponent) * WeightClass.UNIT);
        if (amount == 2 * WeightClass.UNIT) {
            amount /= 2;
            exponent++;
        }
        classAt(exponent).add(height, row, entries, sign * amount);
        dropIfEmpty(exponent);
    }

    private WeightClass classAt(int exponent) {
        return classes.computeIfAbsent(exponent, unused -> new WeightClass(arena, layout, dictionary.columnCount()));
    }

    private void dropIfEmpty(int exponent) {
        WeightClass weightClass = classAt(exponent);
        if (weightClass.count() == 0 && weightClass.tables().isEmpty()) {
            weightClass.close();
            classes.remove(exponent);
        }
    }
}
