package spectral.memory;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** A value whose memory whoever lets go of it last frees. Its maker is the first holder. */
public final class SharedValue<T> implements AutoCloseable {
    private final T value;
    private final LongSupplier heldBytes;
    private final Runnable release;
    private final AtomicInteger holders = new AtomicInteger(1);

    public SharedValue(T value, LongSupplier heldBytes, Runnable release) {
        this.value = value;
        this.heldBytes = heldBytes;
        this.release = release;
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

    /** Passes the caller's hold on to a value that is made of this one. */
    public <U> SharedValue<U> map(Function<T, U> maker) {
        return new SharedValue<>(maker.apply(value), heldBytes, this::close);
    }

    /** Adds a holder, who closes it once. The caller must know that someone still holds it. */
    public SharedValue<T> retain() {
        holders.incrementAndGet();
        return this;
    }

    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            release.run();
        }
    }
}
