package spectral.neo4j.store;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.stream.Stream;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.lock.ActiveLock;
import org.neo4j.lock.LockType;

/** Lists a transaction's locks through reflection, since the method takes an argument only from Neo4j 2026 on. */
final class HeldLocks {
    private static final Method ACTIVE_LOCKS = Stream.of(KernelTransactionImplementation.class.getMethods())
            .filter(method -> method.getName().equals("activeLocks"))
            .findFirst()
            .orElseThrow();

    private HeldLocks() {}

    static boolean anyExclusive(KernelTransactionImplementation transaction) {
        Object[] arguments =
                ACTIVE_LOCKS.getParameterCount() == 0 ? new Object[0] : new Object[] {transaction.memoryTracker()};
        try {
            return ((Collection<?>) ACTIVE_LOCKS.invoke(transaction, arguments))
                    .stream().anyMatch(lock -> ((ActiveLock) lock).lockType() == LockType.EXCLUSIVE);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The transaction's locks cannot be listed.", e);
        }
    }
}
