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
}
