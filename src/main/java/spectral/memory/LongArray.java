package spectral.memory;

import java.util.Objects;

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

    public Slice slice(long from, long to) {
        return new Slice(addressOfRange(from, to, 3), Math.toIntExact(to - from));
    }

    /**
     * A range for one inner loop, whose int indices let the compiler hoist the bounds check. It must not be kept past
     * that loop: it does not notice when the array is resized or freed.
     */
    public static final class Slice {
        private final long address;
        private final int length;

        private Slice(long address, int length) {
            this.address = address;
            this.length = length;
        }

        public int length() {
            return length;
        }

        public long get(int index) {
            return MEMORY.getLong(address + ((long) Objects.checkIndex(index, length) << 3));
        }

        public void set(int index, long value) {
            MEMORY.putLong(address + ((long) Objects.checkIndex(index, length) << 3), value);
        }
    }
}
