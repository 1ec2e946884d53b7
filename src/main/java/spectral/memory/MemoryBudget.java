package spectral.memory;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** A limit on off-heap bytes, shared by every {@link Arena} opened on it. Safe for any thread. */
public final class MemoryBudget {
    private final long limit;
    private final String cure;
    private final AtomicLong held = new AtomicLong();
    // Lets a test refuse any one allocation.
    volatile BooleanSupplier refusesNext = () -> false;

    /** {@code cure} is a sentence that tells the user how to raise the limit. */
    public MemoryBudget(long limit, String cure) {
        this.limit = limit;
        this.cure = cure;
    }

    public long limitBytes() {
        return limit;
    }

    public long heldBytes() {
        return held.get();
    }

    /** Fails as an allocation of this size would, but takes nothing. */
    public void requireRoomFor(long bytes) {
        requireRoom(bytes, held.get());
    }

    void take(long bytes) {
        if (refusesNext.getAsBoolean()) {
            throw new OverBudgetException(bytes, held.get(), limit, cure);
        }
        long before;
        do {
            before = held.get();
            requireRoom(bytes, before);
        } while (!held.compareAndSet(before, before + bytes));
    }

    void giveBack(long bytes) {
        held.addAndGet(-bytes);
    }

    private void requireRoom(long bytes, long alreadyHeld) {
        if (bytes > limit - alreadyHeld) {
            throw new OverBudgetException(bytes, alreadyHeld, limit, cure);
        }
    }
}
