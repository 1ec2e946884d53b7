package spectral.neo4j.gds;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import spectral.graph.InputException;
import spectral.neo4j.runtime.Plugin;

/**
 * GDS promises no stable Java interface. Where the installed one differs from what the adapter expects, this says so in
 * place of a {@link LinkageError}.
 */
final class LinkageGuard {
    private static final Set<Class<?>> FUNCTIONS =
            Set.of(CatalogGraph.Adjacency.class, LongToDoubleFunction.class, LongUnaryOperator.class);

    private LinkageGuard() {}

    static <T> T run(Supplier<T> work) {
        try {
            return work.get();
        } catch (LinkageError mismatch) {
            throw refusal(mismatch);
        }
    }

    /**
     * It guards the functions that it returns too, but for a predicate, which is asked for each relationship and is
     * linked beforehand.
     */
    static <T> T around(Class<T> type, Object adapter) {
        InvocationHandler handler = (self, method, arguments) -> {
            try {
                Object result = method.invoke(adapter, arguments);
                Class<?> returned = method.getReturnType();
                return result != null && FUNCTIONS.contains(returned) ? around(returned, result) : result;
            } catch (InvocationTargetException thrown) {
                throw thrown.getCause() instanceof LinkageError mismatch
                        ? refusal(mismatch)
                        : Objects.requireNonNull(thrown.getCause());
            }
        };
        return type.cast(Proxy.newProxyInstance(LinkageGuard.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static InputException refusal(LinkageError mismatch) {
        String jar = String.valueOf(Gds.CATALOG_CLASS).replaceAll(".*/([^/]*)!/.*", "$1");
        InputException refusal = new InputException(
                "Spectral " + Plugin.version() + " does not fit the installed Graph Data Science (GDS), " + jar + ": "
                        + mismatch
                        + ". It is tested with GDS 2.13 and 2.26. Install one of those or a newer Spectral, or read the store with `relationshipTypes`.");
        // Neo4j would show a cause in place of this message.
        refusal.addSuppressed(mismatch);
        return refusal;
    }
}
