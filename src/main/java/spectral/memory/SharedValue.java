package spectral.memory;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import spectral.api.Internal;

/** A value in an arena of its own, which whoever lets go of it last closes. Its maker is the first holder. */
@Internal
public final class SharedValue<T> implements AutoCloseable {
    private final Arena arena;
    private final T value;
    private final AtomicInteger holders = new AtomicInteger(1);

    private SharedValue(Arena arena, T value) {
        this.arena = arena;
        this.value = value;
    }

    public static <T> SharedValue<T> of(MemoryBudget budget, Function<Arena, T> maker) {
        Arena arena = new Arena(budget);
        try {
            return new SharedValue<>(arena, maker.apply(arena));
        } catch (RuntimeException | Error failure) {
            arena.close();
            throw failure;
        }
    }

    public T value() {
        return value;
    }

    public long heldBytes() {
        return arena.heldBytes();
    }

    /** Adds a holder, who closes it once. The caller must know that someone still holds it. */
    public SharedValue<T> retain() {
        holders.incrementAndGet();
        return this;
    }

    @Override
    public void close() {
        if (holders.decrementAndGet() == 0) {
            arena.close();
        }
    }
}
