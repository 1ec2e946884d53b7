package spectral.memory;

/** An off-heap array of longs, made and owned by an {@link Arena}. */
public final class LongArray extends OffHeapArray {
    LongArray(Arena owner) {
        super(owner, Long.BYTES);
    }

    public long get(long index) {
        return MEMORY.getLong(addressOf(index, 3));
    }

    public void set(long index, long value) {
        MEMORY.putLong(addressOf(index, 3), value);
    }
}
