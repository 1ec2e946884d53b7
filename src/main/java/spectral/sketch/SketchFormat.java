package spectral.sketch;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.IntPredicate;
import spectral.graph.Job;

/**
 * A sketch as bytes, big-endian. Its container gives the version and the checksum.
 *
 * <pre>
 * int capacity, long seed, long number of slots, and for each slot:
 *   int node, int level, long count, long degree, int size
 *   size = −1:  2·capacity + 1 longs, the power sums
 *   otherwise:  size × (long key, long amount)
 * </pre>
 */
public final class SketchFormat {
    private static final int TABLE = -1;

    private SketchFormat() {}

    public static void write(GraphSketch sketch, DataOutput out) throws IOException {
        write(sketch, node -> true, out);
    }

    /** Only the slots of some nodes. Such parts add up as sketches do. */
    public static void write(GraphSketch sketch, IntPredicate nodes, DataOutput out) throws IOException {
        long[] count = {0};
        sketch.slots().forEach((id, block) -> count[0] += nodes.test(Slots.node(id)) ? 1 : 0);
        out.writeInt(sketch.options().capacity());
        out.writeLong(sketch.options().seed());
        out.writeLong(count[0]);
        try {
            sketch.slots().forEach((id, block) -> {
                if (nodes.test(Slots.node(id))) {
                    writeSlot(sketch.slots(), id, block, out);
                }
            });
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Adds the stored sketch to one with the same options. Its nodes must lie below {@code nodeLimit}. */
    public static void readInto(Job job, GraphSketch sketch, int nodeLimit, DataInput in) throws IOException {
        sketch.flush();
        SketchOptions options = sketch.options();
        require(in.readInt() == options.capacity() && in.readLong() == options.seed(), "other options");
        for (long left = in.readLong(); left > 0; left--) {
            job.tick(left);
            int node = in.readInt();
            int level = in.readInt();
            require(node >= 0 && node < Math.min(nodeLimit, Entry.MOST_NODES), "an unknown node");
            require(level >= Entry.LOWEST_LEVEL && level <= Entry.HIGHEST_LEVEL, "an impossible level");
            long id = Slots.id(node, level);
            long block = sketch.open(id, in.readLong(), in.readLong());
            int size = in.readInt();
            require(size >= TABLE && size <= options.capacity(), "an impossible size");
            if (size == TABLE) {
                block = sketch.slots().addTable(id, block, readSums(options.capacity(), in));
            }
            for (int i = 0; i < size; i++) {
                Entry entry = new Entry(in.readLong(), level, in.readLong());
                require(
                        entry.key() >>> 61 == 0 && entry.low() < entry.high() && entry.high() < nodeLimit,
                        "a bad edge");
                require(entry.low() == node || entry.high() == node, "another node's edge");
                block = sketch.slots().addEntry(id, block, entry.key(), entry.amount());
            }
            sketch.slots().settle(id, block);
        }
    }

    private static long[] readSums(int capacity, DataInput in) throws IOException {
        long[] sums = new long[PowerSums.length(capacity)];
        for (int j = 0; j < sums.length; j++) {
            sums[j] = in.readLong();
            require(sums[j] >= 0 && sums[j] < Field.PRIME, "a sum out of range");
        }
        return sums;
    }

    private static void writeSlot(Slots slots, long id, long block, DataOutput out) {
        boolean table = slots.isTable(block);
        long[] words = new long[table ? PowerSums.length(slots.capacity()) : 2 * slots.listSize(block)];
        if (table) {
            slots.addSums(id, block, words);
        } else {
            int[] filled = {0};
            slots.forEachListed(block, (key, amount) -> {
                words[filled[0]++] = key;
                words[filled[0]++] = amount;
            });
        }
        try {
            out.writeInt(Slots.node(id));
            out.writeInt(Slots.level(id));
            out.writeLong(slots.count(block));
            out.writeLong(slots.degreeUnits(block));
            out.writeInt(table ? TABLE : slots.listSize(block));
            for (long word : words) {
                out.writeLong(word);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void require(boolean holds, String otherwise) throws IOException {
        if (!holds) {
            throw new IOException("The stored sketch has " + otherwise + ".");
        }
    }
}
