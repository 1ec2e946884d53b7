package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.stream.IntStream;
import spectral.graph.InputException;
import spectral.graph.Pairs;
import spectral.sketch.GraphSketch;

/**
 * Numbers the store's node ids from 0, in the order in which it is given them. A reused id gets its old number. It only
 * grows, so while one thread numbers, any other may look up what was numbered before. It takes about 24 bytes a node on
 * the heap.
 */
public final class NodeNumbers {
    static final int UNKNOWN = -1;
    static final long NO_PAIR = -1;
    // New numbers cost a copy of the graph and a new sample, so a few unused ones are borne.
    private static final int UNUSED_ALWAYS_BORNE = 1024;
    private static final int EDGES_PER_UNUSED_BORNE = 32;

    // By linear probing: a number plus 1, or 0 for none.
    private volatile int[] slots = new int[16];
    private volatile long[] ids = new long[0];
    private volatile int count;

    int count() {
        return count;
    }

    /** Whether so many nodes have gone that those left should be numbered afresh. */
    boolean isMostlyUnused(long nodesInUse, long edges) {
        return count - nodesInUse > UNUSED_ALWAYS_BORNE + nodesInUse + edges / EDGES_PER_UNUSED_BORNE;
    }

    /** Negative for an id that it has not met. */
    public int find(long id) {
        // The count first, so that the arrays are at least as new.
        int known = count;
        int[] table = slots;
        long[] numbered = ids;
        for (int slot = homeOf(id, table); ; slot = (slot + 1) & (table.length - 1)) {
            int number = table[slot] - 1;
            if (number == UNKNOWN || (number < known && numbered[number] == id)) {
                return number;
            }
        }
    }

    int number(long id) {
        int known = find(id);
        if (known != UNKNOWN) {
            return known;
        }
        int number = count;
        if (number == GraphSketch.MOST_NODES) {
            throw new InputException("A maintained graph can have at most " + GraphSketch.MOST_NODES + " nodes.");
        }
        ids = LongArrays.grow(ids, number + 1);
        ids[number] = id;
        if (2L * number >= slots.length) {
            int[] larger = new int[2 * slots.length];
            IntStream.range(0, number).forEach(old -> enter(old, larger));
            slots = larger;
        }
        enter(number, slots);
        count = number + 1;
        return number;
    }

    public long id(int number) {
        return ids[number];
    }

    /** The numbers of two node ids, the lower first, or {@link #NO_PAIR} unless they are two known nodes. */
    long pairOf(long source, long target) {
        int first = find(source);
        int second = find(target);
        return first == UNKNOWN || second == UNKNOWN || first == second
                ? NO_PAIR
                : Pairs.of(Math.min(first, second), Math.max(first, second));
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(count());
        for (int number = 0; number < count(); number++) {
            out.writeLong(id(number));
        }
    }

    void read(DataInput in) throws IOException {
        for (int number = 0, stored = in.readInt(); number < stored; number++) {
            if (number(StoredFile.readId(in)) != number) {
                throw new IOException("A node is listed twice.");
            }
        }
    }

    private void enter(int number, int[] table) {
        int slot = homeOf(ids[number], table);
        while (table[slot] != 0) {
            slot = (slot + 1) & (table.length - 1);
        }
        table[slot] = number + 1;
    }

    private static int homeOf(long id, int[] table) {
        return (int) HashCommon.mix(id) & (table.length - 1);
    }
}
