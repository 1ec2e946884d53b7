package spectral.neo4j.store;

import java.lang.reflect.Field;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.impl.locking.LockManager;
import org.neo4j.kernel.impl.locking.forseti.ForsetiClient;

/**
 * Makes a transaction lose every deadlock. Neo4j fails the one that holds fewer locks, which would mostly be the user's, and has no
 * setting for that. So this lowers the private count of locks, which Neo4j resets when the transaction ends.
 */
public final class DeadlockVictim {
    private static final long FEWER_THAN_ANYONE = -(1L << 40);
    private static final @Nullable Field LOCK_COUNT = findLockCount();

    private DeadlockVictim() {}

    /** False on a Neo4j that keeps the count in another way. */
    public static boolean isPossible() {
        return LOCK_COUNT != null;
    }

    static void volunteer(LockManager.Client locks) {
        try {
            if (LOCK_COUNT != null && locks instanceof ForsetiClient) {
                ((AtomicLong) LOCK_COUNT.get(locks)).addAndGet(FEWER_THAN_ANYONE);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("The count of locks cannot be reached.", e);
        }
    }

    private static @Nullable Field findLockCount() {
        try {
            Field count = ForsetiClient.class.getDeclaredField("activeLockCount");
            return count.getType() == AtomicLong.class && count.trySetAccessible() ? count : null;
        } catch (NoSuchFieldException | LinkageError changed) {
            return null;
        }
    }
}
