package spectral.memory;

import it.unimi.dsi.fastutil.Arrays;
import java.util.Objects;

/** A growing off-heap list of longs, for one thread at a time. */
public final class LongList implements AutoCloseable {
    private final LongArray values;
    private long size;

    public LongList(Arena arena) {
        values = arena.longs(0);
    }

    public long size() {
        return size;
    }

    public long get(long index) {
        return values.get(Objects.checkIndex(index, size));
    }

    public void add(long value) {
        values.growTo(size + 1);
        values.set(size++, value);
    }

    @Override
    public void close() {
        values.close();
        size = 0;
    }

    public void sort() {
        Arrays.quickSort(0, Math.toIntExact(size), (a, b) -> Long.compare(values.get(a), values.get(b)), (a, b) -> {
            long first = values.get(a);
            values.set(a, values.get(b));
            values.set(b, first);
        });
    }
}
