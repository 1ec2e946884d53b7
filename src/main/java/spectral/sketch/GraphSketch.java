package spectral.sketch;

import java.util.Arrays;
import spectral.memory.Arena;

/**
 * A linear sketch of a weighted graph, after Kapralov, Lee, Musco, Musco and Sidford: for each node, a sketch of its
 * edges at each sampling rate 1, 1/2, 1/4 and so on. Where they recover edges approximately, this recovers a slot's
 * edges exactly once few enough are unknown.
 *
 * <ol>
 *   <li>It is a sum over the relationships, in exact arithmetic. Updates commute, a delete undoes its insert, and
 *       sketches of the parts of a stream add up to the sketch of the whole.
 *   <li>An update changes two slots, in time proportional to the capacity.
 *   <li>A node takes about 16·capacity bytes for each doubling of its degree, or of the spread of its weights.
 *   <li>Weights are kept to 37 bits, and a pair of nodes may have up to 8 million parallel relationships.
 * </ol>
 *
 * <p>It lives in the given arena and serves one thread. A few changes wait to be applied together, so a later call may
 * be the one that runs out of memory. {@link SketchDecoder} reads it.
 */
public final class GraphSketch implements EdgeUpdates, AutoCloseable {
    public static final int MOST_NODES = Entry.MOST_NODES;

    // Enough for their loads from memory to overlap, and few enough to stay in the processor's first cache.
    private static final int BATCH = 16;

    private final Slots slots;
    private final Entry[] batch = new Entry[BATCH];
    private final long[] batchSlots = new long[2 * BATCH];
    private int batchSize;

    private final SketchOptions options;
    private final long thresholdMask;
    private int nodeCount;

    // For each node, a range that holds the levels of its slots.
    private short[] lowestLevels = new short[0];
    private short[] highestLevels = new short[0];

    public GraphSketch(Arena arena, SketchOptions options) {
        this(arena, options, -1);
    }

    /**
     * For a {@link spectral.graph.SignedGraph}'s cover, where both copies of a relationship come with its id and share
     * their threshold.
     */
    public static GraphSketch ofCover(Arena arena, SketchOptions options) {
        return new GraphSketch(arena, options, Entry.WITHOUT_COPIES);
    }

    private GraphSketch(Arena arena, SketchOptions options, long thresholdMask) {
        this.options = options;
        this.thresholdMask = thresholdMask;
        slots = new Slots(arena, options.capacity());
    }

    public SketchOptions options() {
        return options;
    }

    /** One more than the highest node that has ever had an edge. */
    public int nodeCount() {
        flush();
        return nodeCount;
    }

    @Override
    public void change(long id, int source, int target, double oldWeight, double newWeight) {
        if (oldWeight != 0) {
            add(Entry.of(options.seed(), id, source, target, -oldWeight));
        }
        if (newWeight != 0) {
            add(Entry.of(options.seed(), id, source, target, newWeight));
        }
    }

    /** Adds another sketch, which is left as it is. */
    public void merge(GraphSketch other) {
        if (other == this || !options.equals(other.options)) {
            throw new IllegalArgumentException("A sketch merges only with another that has its capacity and seed.");
        }
        flush();
        other.slots().forEach((id, theirs) -> {
            long[] block = {open(id, other.slots().count(theirs), other.slots().degreeUnits(theirs))};
            if (other.slots().isTable(theirs)) {
                long[] sums = new long[PowerSums.length(options.capacity())];
                other.slots().addSums(id, theirs, sums);
                block[0] = slots.addTable(id, block[0], sums);
            } else {
                other.slots()
                        .forEachListed(theirs, (key, amount) -> block[0] = slots.addEntry(id, block[0], key, amount));
            }
            slots.settle(id, block[0]);
        });
    }

    /** Each node's weighted degree, which no history of inserts and deletes can blur. */
    public double[] degrees() {
        flush();
        double[] degrees = new double[nodeCount];
        for (int node = 0; node < nodeCount; node++) {
            for (int level = lowestLevels[node]; level <= highestLevels[node]; level++) {
                degrees[node] += Entry.degreeOf(degreeUnits(node, level), level);
            }
        }
        return degrees;
    }

    /** Gives back the memory that deletes have freed. */
    public void compact() {
        slots().compact();
    }

    @Override
    public void close() {
        batchSize = 0;
        slots.close();
    }

    /** Applies the changes that wait in the batch, as every read does first. After it, reads write nothing. */
    void flush() {
        int size = batchSize;
        if (size > 0) {
            batchSize = 0;
            slots.fetch(batchSlots, 2 * size);
            for (int at = 0; at < size; at++) {
                apply(batch[at]);
            }
        }
    }

    Slots slots() {
        flush();
        return slots;
    }

    double threshold(Entry entry) {
        return entry.threshold(options.seed(), thresholdMask);
    }

    int lowestLevel(int node) {
        return node < nodeCount() ? lowestLevels[node] : Short.MAX_VALUE;
    }

    int highestLevel(int node) {
        return node < nodeCount() ? highestLevels[node] : Short.MIN_VALUE;
    }

    long degreeUnits(int node, int level) {
        long block = slots().find(Slots.id(node, level));
        return block == Slots.ABSENT ? 0 : slots.degreeUnits(block);
    }

    /** Returns whether the slot held few enough entries. */
    boolean list(int node, int level, Slots.Items items) {
        long id = Slots.id(node, level);
        long block = slots().find(id);
        return block == Slots.ABSENT
                || ((!slots.isTable(block) || slots.count(block) <= slots.capacity())
                        && slots.list(id, block, slots.capacity(), items));
    }

    long open(long id, long count, long degreeUnits) {
        int node = Slots.node(id);
        if (node >= lowestLevels.length) {
            int known = lowestLevels.length;
            lowestLevels = Arrays.copyOf(lowestLevels, node + node / 2 + 16);
            highestLevels = Arrays.copyOf(highestLevels, lowestLevels.length);
            Arrays.fill(lowestLevels, known, lowestLevels.length, Short.MAX_VALUE);
            Arrays.fill(highestLevels, known, highestLevels.length, Short.MIN_VALUE);
        }
        nodeCount = Math.max(nodeCount, node + 1);
        lowestLevels[node] = (short) Math.min(lowestLevels[node], Slots.level(id));
        highestLevels[node] = (short) Math.max(highestLevels[node], Slots.level(id));
        return slots.open(id, count, degreeUnits);
    }

    private void add(Entry entry) {
        batchSlots[2 * batchSize] = Slots.id(entry.low(), entry.level());
        batchSlots[2 * batchSize + 1] = Slots.id(entry.high(), entry.level());
        batch[batchSize++] = entry;
        if (batchSize == BATCH) {
            flush();
        }
    }

    private void apply(Entry entry) {
        long lowId = Slots.id(entry.low(), entry.level());
        long highId = Slots.id(entry.high(), entry.level());
        long lowBlock = open(lowId, Long.signum(entry.amount()), entry.degreeUnits());
        long highBlock = open(highId, Long.signum(entry.amount()), entry.degreeUnits());
        if (slots.isTable(lowBlock) && slots.isTable(highBlock)) {
            slots.addToTables(lowBlock, highBlock, entry.key(), entry.amount());
        } else {
            lowBlock = slots.addEntry(lowId, lowBlock, entry.key(), entry.amount());
            highBlock = slots.addEntry(highId, highBlock, entry.key(), entry.amount());
        }
        settle(lowId, lowBlock, entry);
        settle(highId, highBlock, entry);
    }

    private void settle(long id, long block, Entry entry) {
        if (entry.amount() < 0 || slots.count(block) <= 0) {
            slots.settle(id, block);
        }
    }
}
