package spectral.memory;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one owner of the arrays made from it. Closing it frees them, and closes its child arenas.
 *
 * <p>Any thread may allocate. Whoever closes an arena must first have waited for every thread that reads its arrays.
 */
public final class Arena implements AutoCloseable {
    private final MemoryBudget budget;
    private final @Nullable Arena parent;
    private final Object treeLock;
    private final Set<OffHeapArray> arrays = new HashSet<>();
    private final Set<Arena> children = new HashSet<>();
    private long heldBytes;
    private long peakBytes;
    private boolean closed;

    public Arena(MemoryBudget budget) {
        this(budget, null);
    }

    private Arena(MemoryBudget budget, @Nullable Arena parent) {
        this.budget = budget;
        this.parent = parent;
        this.treeLock = parent == null ? new Object() : parent.treeLock;
    }

    /** An arena that can be closed sooner than this one, and whose bytes count here too. */
    public Arena child() {
        synchronized (treeLock) {
            requireOpen();
            Arena child = new Arena(budget, this);
            children.add(child);
            return child;
        }
    }

    public IntArray ints(long length) {
        return own(new IntArray(this), length);
    }

    public LongArray longs(long length) {
        return own(new LongArray(this), length);
    }

    public DoubleArray doubles(long length) {
        return own(new DoubleArray(this), length);
    }

    /** Fails as an allocation of this size would, but takes nothing. */
    public void requireRoomFor(double bytes) {
        budget.requireRoomFor((long) bytes);
    }

    /** What the budget has left for anyone. */
    public long freeBytes() {
        return budget.limitBytes() - budget.heldBytes();
    }

    public long heldBytes() {
        synchronized (treeLock) {
            return heldBytes;
        }
    }

    public long peakBytes() {
        synchronized (treeLock) {
            return peakBytes;
        }
    }

    @Override
    public void close() {
        List<Arena> openChildren;
        List<OffHeapArray> openArrays;
        synchronized (treeLock) {
            if (closed) {
                return;
            }
            closed = true;
            openChildren = new ArrayList<>(children);
            openArrays = new ArrayList<>(arrays);
            if (parent != null) {
                parent.children.remove(this);
            }
        }
        openChildren.forEach(Arena::close);
        openArrays.forEach(OffHeapArray::close);
    }

    /** Charges the budget for growth, or refunds it when {@code bytes} is negative. */
    void account(long bytes) {
        synchronized (treeLock) {
            if (bytes > 0) {
                requireOpen();
                budget.take(bytes);
            } else {
                budget.giveBack(-bytes);
            }
            for (Arena arena = this; arena != null; arena = arena.parent) {
                arena.heldBytes += bytes;
                arena.peakBytes = Math.max(arena.peakBytes, arena.heldBytes);
            }
        }
    }

    void forget(OffHeapArray array) {
        synchronized (treeLock) {
            arrays.remove(array);
        }
    }

    private <A extends OffHeapArray> A own(A array, long length) {
        synchronized (treeLock) {
            requireOpen();
            arrays.add(array);
        }
        array.resize(length);
        return array;
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The arena is closed.");
        }
    }
}
