package spectral.memory;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** One holder's hold on a value, whose memory whoever lets go last frees. Closing a hold again does nothing. */
public final class SharedValue<T> implements AutoCloseable {
    private final T value;
    private final LongSupplier heldBytes;
    private final Runnable release;
    private final AtomicInteger holders;
    private final AtomicBoolean closed = new AtomicBoolean();

    public SharedValue(T value, LongSupplier heldBytes, Runnable release) {
        this(value, heldBytes, release, new AtomicInteger(1));
    }

    private SharedValue(T value, LongSupplier heldBytes, Runnable release, AtomicInteger holders) {
        this.value = value;
        this.heldBytes = heldBytes;
        this.release = release;
        this.holders = holders;
    }

    /** In an arena of its own. */
    public static <T> SharedValue<T> of(MemoryBudget budget, Function<Arena, T> maker) {
        Arena arena = new Arena(budget);
        try {
            return new SharedValue<>(maker.apply(arena), arena::heldBytes, arena::close);
        } catch (RuntimeException | Error failure) {
            arena.close();
            throw failure;
        }
    }

    public T value() {
        return value;
    }

    public long heldBytes() {
        return heldBytes.getAsLong();
    }

    /** A further hold. This one must be open. */
    public SharedValue<T> retain() {
        if (closed.get()) {
            throw new IllegalStateException("The value was let go.");
        }
        holders.incrementAndGet();
        return new SharedValue<>(value, heldBytes, release, holders);
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true) && holders.decrementAndGet() == 0) {
            release.run();
        }
    }
}
