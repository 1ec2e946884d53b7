package spectral.neo4j.store;

import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;

/** Where a role's restrictions would change how the store is read, and not only what is seen of it. */
final class Rights {
    private Rights() {}

    /**
     * For figures about the store's layout. Under a restricted role Neo4j counts by scanning, calls every node sparse, and
     * hides relationships that a commit must lock all the same.
     */
    static <T> T unrestricted(KernelTransaction transaction, Supplier<T> lookup) {
        try (KernelTransaction.Revertable ignored = transaction.overrideWith(SecurityContext.AUTH_DISABLED)) {
            return lookup.get();
        }
    }

    /** From the store's counts, with no scan, whatever the role may see. */
    static long countOf(KernelTransaction transaction, int type) {
        return unrestricted(
                transaction,
                () -> transaction.dataRead().countsForRelationship(GraphTokens.NONE, type, GraphTokens.NONE));
    }

    /** Other threads read with the caller's own rights, which under EXECUTE BOOSTED are less than the call's. */
    static boolean otherThreadsSeeLess(KernelTransaction transaction, int weightKey) {
        try (Statement ignored = transaction.acquireStatement();
                ExecutionContext context = transaction.createExecutionContext()) {
            AccessMode theirs = context.securityContext().mode();
            context.complete();
            return seesAll(transaction.securityContext().mode(), weightKey) && !seesAll(theirs, weightKey);
        }
    }

    private static boolean seesAll(AccessMode mode, int weightKey) {
        return mode.allowsTraverseAllLabels()
                && mode.allowsTraverseAllRelTypes()
                && (weightKey == GraphTokens.NONE || readsEverywhere(mode, weightKey));
    }

    /** Through reflection, since the two Neo4j lines name the question differently. */
    private static boolean readsEverywhere(AccessMode mode, int key) {
        try {
            for (Method question : AccessMode.class.getMethods()) {
                if (question.getName().equals("allowsReadPropertyAllRelTypes")) {
                    return (Boolean) question.invoke(mode, key);
                }
                if (question.getName().equals("allowsTraverseAndReadAllMatchingRelProperties")) {
                    return (Boolean) question.invoke(mode, new int[] {GraphTokens.NONE}, new int[] {key});
                }
            }
            throw new NoSuchMethodException("on AccessMode");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The caller's rights to the weight cannot be read.", e);
        }
    }
}
