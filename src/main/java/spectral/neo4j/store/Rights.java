package spectral.neo4j.store;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.api.ExecutionContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;

/** Where a role's restrictions would change how the store is read, and not only what is seen of it. */
public final class Rights {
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

    public static boolean seesType(KernelTransaction transaction, int type) {
        return transaction.securityContext().mode().allowsTraverseRelType(type);
    }

    /** Whether the role may read the graph's types, with the properties that weigh and filter them. */
    public static boolean seesRelationships(KernelTransaction transaction, GraphTokens graph) {
        AccessMode mode = transaction.securityContext().mode();
        return IntStream.of(graph.types())
                .allMatch(type -> seesType(transaction, type)
                        && IntStream.concat(IntStream.of(graph.weightKey()), IntStream.of(graph.filterKeys()))
                                .allMatch(key -> key == GraphTokens.NONE || reads(mode, type, key)));
    }

    /** Whether the role sees every relationship of the type, whatever its ends. */
    static boolean seesAllOf(KernelTransaction transaction, int type) {
        return seesType(transaction, type)
                && transaction.securityContext().mode().allowsTraverseAllLabels();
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
                && (weightKey == GraphTokens.NONE || reads(mode, GraphTokens.NONE, weightKey));
    }

    /** On one type, or on all. Through reflection, since the two Neo4j lines name the question differently. */
    private static boolean reads(AccessMode mode, int type, int key) {
        try {
            for (Method question : AccessMode.class.getMethods()) {
                if (type == GraphTokens.NONE && question.getName().equals("allowsReadPropertyAllRelTypes")) {
                    return (Boolean) question.invoke(mode, key);
                }
                if (type != GraphTokens.NONE
                        && question.getName().equals("allowsReadRelationshipProperty")
                        && question.getParameterCount() == 2) {
                    Class<?> supplier = question.getParameterTypes()[0];
                    Object ofType = Proxy.newProxyInstance(
                            supplier.getClassLoader(), new Class<?>[] {supplier}, (self, method, arguments) -> type);
                    return (Boolean) question.invoke(mode, ofType, key);
                }
                if (question.getName().equals("allowsTraverseAndReadAllMatchingRelProperties")) {
                    return (Boolean) question.invoke(mode, new int[] {type}, new int[] {key});
                }
            }
            throw new NoSuchMethodException("on AccessMode");
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The caller's rights to the weight cannot be read.", e);
        }
    }
}
