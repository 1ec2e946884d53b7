package spectral.memory;

import java.util.Objects;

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

    public Slice slice(long from, long to) {
        return new Slice(addressOfRange(from, to, 2), Math.toIntExact(to - from));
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

        public int get(int index) {
            return MEMORY.getInt(address + ((long) Objects.checkIndex(index, length) << 2));
        }
    }
}
