package spectral.memory;

import java.util.concurrent.atomic.AtomicLong;

/** Makes one allocation fail: the n-th from now among the threads whose names match. */
public final class AllocationFailure implements AutoCloseable {
    private final MemoryBudget budget;
    private final AtomicLong left;

    public AllocationFailure(MemoryBudget budget, String threads, long n) {
        this.budget = budget;
        left = new AtomicLong(n);
        budget.refusesNext = () -> Thread.currentThread().getName().matches(threads) && left.decrementAndGet() == 0;
    }

    public boolean hasHappened() {
        return left.get() <= 0;
    }

    @Override
    public void close() {
        budget.refusesNext = () -> false;
    }

    /** Charges the budget for all but so many bytes, without touching memory, until the result is closed. */
    public static Ballast leaveFree(MemoryBudget budget, long bytes) {
        long taken = budget.limitBytes() - budget.heldBytes() - bytes;
        budget.take(taken);
        return () -> budget.giveBack(taken);
    }

    public interface Ballast extends AutoCloseable {
        @Override
        void close();
    }
}
