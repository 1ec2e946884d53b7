package spectral.memory;

import org.jspecify.annotations.Nullable;

/** Lends the latest of some values to any thread. A borrower keeps its own for as long as it likes, whatever replaces that. */
public final class Lender<T> {
    private @Nullable SharedValue<T> latest;

    /** The borrower closes it. */
    public synchronized @Nullable SharedValue<T> borrow() {
        return latest == null ? null : latest.retain();
    }

    /** The caller keeps its own hold on the next. */
    public synchronized void replace(@Nullable SharedValue<T> next) {
        if (latest != null) {
            latest.close();
        }
        latest = next == null ? null : next.retain();
    }

    public synchronized long heldBytes() {
        return latest == null ? 0 : latest.heldBytes();
    }
}
