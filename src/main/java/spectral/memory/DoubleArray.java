package spectral.memory;

/** An off-heap array of doubles, made and owned by an {@link Arena}. */
public final class DoubleArray extends OffHeapArray {
    DoubleArray(Arena owner) {
        super(owner, Double.BYTES);
    }

    public double get(long index) {
        return MEMORY.getDouble(addressOf(index, 3));
    }

    public void set(long index, double value) {
        MEMORY.putDouble(addressOf(index, 3), value);
    }
}
