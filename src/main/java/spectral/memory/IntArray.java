package spectral.memory;

/** An off-heap array of ints, made and owned by an {@link Arena}. */
public final class IntArray extends OffHeapArray {
    IntArray(Arena owner) {
        super(owner, Integer.BYTES);
    }

    public int get(long index) {
        return MEMORY.getInt(addressOf(index, 2));
    }

    public void set(long index, int value) {
        MEMORY.putInt(addressOf(index, 2), value);
    }
}
