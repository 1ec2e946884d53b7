package spectral.neo4j.maintain.follow;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.memory.Arena;
import spectral.memory.LongMap;
import spectral.neo4j.maintain.files.StoredFile;
import spectral.sketch.GraphSketch;

/** Numbers the store's node ids from 0, in the order in which it is given them. A reused id gets its old number. */
final class NodeNumbers {
    static final int UNKNOWN = (int) LongMap.ABSENT;
    static final long NO_PAIR = -1;

    private final LongMap numbers;
    private final LongArrayList ids = new LongArrayList();

    NodeNumbers(Arena arena) {
        numbers = new LongMap(arena);
    }

    int count() {
        return ids.size();
    }

    int find(long id) {
        return (int) numbers.get(id);
    }

    int number(long id) {
        int known = find(id);
        if (known != UNKNOWN) {
            return known;
        }
        if (count() == GraphSketch.MOST_NODES) {
            throw new InputException("A maintained graph can have at most " + GraphSketch.MOST_NODES + " nodes.");
        }
        numbers.put(id, count());
        ids.add(id);
        return count() - 1;
    }

    long id(int number) {
        return ids.getLong(number);
    }

    /** The numbers of two node ids, the lower first, or {@link #NO_PAIR} unless they are two known nodes. */
    long pairOf(long source, long target) {
        int first = find(source);
        int second = find(target);
        return first == UNKNOWN || second == UNKNOWN || first == second
                ? NO_PAIR
                : Hashing.pair(Math.min(first, second), Math.max(first, second));
    }

    /** The ids so far, in the front of an array where they never change, so that another thread may read them. */
    long[] ids() {
        return ids.elements();
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(count());
        for (int number = 0; number < count(); number++) {
            out.writeLong(id(number));
        }
    }

    void read(DataInput in) throws IOException {
        for (int number = 0, count = in.readInt(); number < count; number++) {
            if (number(StoredFile.readId(in)) != number) {
                throw new IOException("A node is listed twice.");
            }
        }
    }
}
