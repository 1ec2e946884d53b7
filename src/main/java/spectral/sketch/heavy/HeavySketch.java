package spectral.sketch.heavy;

import java.util.NavigableMap;
import java.util.TreeMap;
import spectral.graph.Hashing;
import spectral.memory.Arena;
import spectral.sketch.EdgeUpdates;

/**
 * Kapralov, Lee, Musco, Musco and Sidford's linear sketch of a graph: for each binary class of weight and each sampling
 * rate, a CountSketch of the incidence matrix.
 *
 * <ol>
 *   <li>It is a sum over the relationships, in exact arithmetic. Updates commute, a delete undoes its insert, and
 *       sketches of the parts of a stream add up to the sketch of the whole.
 *   <li>A relationship has a height by the hash of its id, s or more with probability 2⁻ˢ.
 *   <li>An update changes 10 counters of 21 to 43 bytes each. A node has at most 5·width for each class and height.
 *   <li>Weights are kept to 21 bits, and a pair of nodes may have up to a million parallel relationships.
 * </ol>
 *
 * <p>It lives in the given arena and serves one thread. {@link HeavyDecoder} reads it.
 */
public final class HeavySketch implements EdgeUpdates, AutoCloseable {
    /** Decoding holds a number for each pair of nodes. */
    public static final int MOST_NODES = 2048;

    private final Arena arena;
    private final HeavyLayout layout;
    private final long heightSeed;
    private final NavigableMap<Integer, WeightClass> classes = new TreeMap<>();

    public HeavySketch(Arena owner, HeavyLayout layout) {
        arena = owner.child();
        this.layout = layout;
        heightSeed = Hashing.derive(layout.seed(), "height");
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        int low = Math.min(source, target);
        int high = Math.max(source, target);
        if (low == high || low < 0 || high >= MOST_NODES || !isWeight(oldWeight) || !isWeight(newWeight)) {
            throw new IllegalArgumentException("Not an edge among %d nodes: %d to %d, from weight %s to %s."
                    .formatted(MOST_NODES, source, target, oldWeight, newWeight));
        }
        int height = Long.numberOfLeadingZeros(Hashing.hash(heightSeed, id));
        if (oldWeight != 0) {
            add(height, low, high, oldWeight, -1);
        }
        if (newWeight != 0) {
            add(height, low, high, newWeight, 1);
        }
    }

    /** Adds another sketch, which is left as it is. */
    public void merge(HeavySketch other) {
        if (other == this || !layout.equals(other.layout)) {
            throw new IllegalArgumentException("A sketch merges only with another that has its width and seed.");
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

    HeavyLayout layout() {
        return layout;
    }

    /** By the exponent of their least weight. None is empty. */
    NavigableMap<Integer, WeightClass> classes() {
        return classes;
    }

    private static boolean isWeight(double weight) {
        return weight >= 0 && Double.isFinite(weight);
    }

    private void add(int height, int low, int high, double weight, int sign) {
        int exponent = weight < Double.MIN_NORMAL ? Math.getExponent(weight * 0x1p64) - 64 : Math.getExponent(weight);
        long amount = Math.round(Math.scalb(weight, -exponent) * WeightClass.UNIT);
        if (amount == 2 * WeightClass.UNIT) {
            amount /= 2;
            exponent++;
        }
        classAt(exponent).add(height, low, high, sign * amount);
        dropIfEmpty(exponent);
    }

    private WeightClass classAt(int exponent) {
        return classes.computeIfAbsent(exponent, unused -> new WeightClass(arena, layout));
    }

    private void dropIfEmpty(int exponent) {
        WeightClass weightClass = classAt(exponent);
        if (weightClass.count() == 0 && weightClass.tables().isEmpty()) {
            weightClass.close();
            classes.remove(exponent);
        }
    }
}
