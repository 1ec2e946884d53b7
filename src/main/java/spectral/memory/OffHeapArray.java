package spectral.memory;

import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import sun.misc.Unsafe;

/**
 * A zero-filled block of native memory with long indices. Every access is checked against the length, and a freed
 * array has length 0, so a mistake throws instead of bringing the database down.
 */
public abstract sealed class OffHeapArray implements AutoCloseable permits IntArray, LongArray, DoubleArray {
    // Direct buffers would stop at 2 GiB each, and share one cap with Neo4j's own.
    static final Unsafe MEMORY = findUnsafe();

    // One native call cannot be paused for garbage collection, so each is kept short.
    private static final long BYTES_PER_FILL = 1 << 20;

    private final Arena owner;
    private final int elementBytes;
    private long address;
    private long length;
    private boolean closed;

    OffHeapArray(Arena owner, int elementBytes) {
        this.owner = owner;
        this.elementBytes = elementBytes;
    }

    public final long length() {
        return length;
    }

    /** Keeps the elements that still fit, and adds zeros. No other thread may be using the array. */
    public final void resize(long newLength) {
        resize(newLength, (count, task) -> IntStream.range(0, count).forEach(task));
    }

    /** Runs tasks 0 to {@code count - 1}, on any threads, and returns once all have ended. */
    public interface Spread {
        void forEach(int count, IntConsumer task);
    }

    /** The same on several threads, since the first touch of new memory takes as long as a few passes over it. */
    public final void resize(long newLength, Spread threads) {
        if (closed || newLength < 0) {
            throw new IllegalStateException(closed ? "The array was freed." : "Negative length: " + newLength);
        }
        long oldBytes = length * elementBytes;
        long newBytes = Math.multiplyExact(newLength, elementBytes);
        owner.account(newBytes - oldBytes);
        try {
            address = MEMORY.reallocateMemory(address, newBytes);
        } catch (OutOfMemoryError refused) {
            owner.account(oldBytes - newBytes);
            throw new IllegalStateException(
                    "The operating system refused " + Bytes.format(newBytes) + " of off-heap memory.", refused);
        }
        length = newLength;
        zeroBytes(oldBytes, newBytes, threads);
    }

    /** Makes room for {@code minimum} elements, with an eighth to spare so that appending stays linear. */
    public final void growTo(long minimum) {
        if (minimum > length) {
            resize(Math.max(minimum, length + length / 8 + 16));
        }
    }

    /** Copies elements from an array of the same type. */
    public final void copy(long to, OffHeapArray source, long from, long count) {
        int shift = Integer.numberOfTrailingZeros(elementBytes);
        MEMORY.copyMemory(
                getClass().cast(source).addressOfRange(from, from + count, shift),
                addressOfRange(to, to + count, shift),
                count << shift);
    }

    /** Frees the array before its arena closes. */
    @Override
    public final void close() {
        if (!closed) {
            resize(0);
            closed = true;
            owner.forget(this);
        }
    }

    final long addressOf(long index, int shift) {
        return address + (Objects.checkIndex(index, length) << shift);
    }

    final long addressOfRange(long from, long to, int shift) {
        return address + (Objects.checkFromToIndex(from, to, length) << shift);
    }

    private void zeroBytes(long from, long to, Spread threads) {
        threads.forEach(Math.toIntExact((Math.max(0, to - from) + BYTES_PER_FILL - 1) / BYTES_PER_FILL), fill -> {
            long at = from + fill * BYTES_PER_FILL;
            MEMORY.setMemory(address + at, Math.min(BYTES_PER_FILL, to - at), (byte) 0);
        });
    }

    private static Unsafe findUnsafe() {
        try {
            Field field = Unsafe.class.getDeclaredField("theUnsafe");
            field.setAccessible(true);
            return (Unsafe) field.get(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("This JVM gives no access to off-heap memory.", e);
        }
    }
}
