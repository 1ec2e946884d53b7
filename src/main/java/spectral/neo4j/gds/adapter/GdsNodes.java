package spectral.neo4j.gds.adapter;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.neo4j.gds.NodeLabel;
import org.neo4j.gds.api.GraphStore;
import org.neo4j.gds.core.loading.construction.RelationshipsBuilderBuilder;
import spectral.neo4j.gds.CatalogGraph;

/** A graph's {@code IdMap}. GDS has moved that type to another package, so it is reached by its methods' names alone. */
final class GdsNodes {
    private static final Method OF_STORE = method(GraphStore.class, "nodes");
    private static final MethodHandle COUNT = handle("nodeCount", long.class, NodeLabel.class);
    private static final MethodHandle ID_OF = handle("toOriginalNodeId", long.class, long.class);
    private static final MethodHandle NODE_OF = handle("toMappedNodeId", long.class, long.class);
    private static final MethodHandle HAS_ID = handle("containsOriginalId", boolean.class, long.class);
    private static final MethodHandle HAS_LABEL = handle("hasLabel", boolean.class, long.class, NodeLabel.class);

    private final Object idMap;

    private interface Invocation<T> {
        T run() throws Throwable;
    }

    GdsNodes(GraphStore store) {
        idMap = run(() -> OF_STORE.invoke(store));
    }

    long count(NodeLabel label) {
        return run(() -> (long) COUNT.invokeExact(idMap, label));
    }

    long idOf(long node) {
        return run(() -> (long) ID_OF.invokeExact(idMap, node));
    }

    long nodeOf(long id) {
        return run(() -> id >= 0 && (boolean) HAS_ID.invokeExact(idMap, id)
                ? (long) NODE_OF.invokeExact(idMap, id)
                : CatalogGraph.NO_NODE);
    }

    boolean hasLabel(long node, NodeLabel label) {
        return run(() -> (boolean) HAS_LABEL.invokeExact(idMap, node, label));
    }

    void giveTo(RelationshipsBuilderBuilder builder) {
        Method setter = Stream.of(builder.getClass().getMethods())
                .filter(method -> method.getName().equals("nodes") && method.getParameterTypes()[0].isInstance(idMap))
                .findFirst()
                .orElseThrow(() -> new NoSuchMethodError("RelationshipsBuilderBuilder.nodes"));
        run(() -> setter.invoke(builder, idMap));
    }

    private static Method method(Class<?> type, String name, Class<?>... parameters) {
        try {
            return type.getMethod(name, parameters);
        } catch (NoSuchMethodException e) {
            throw new LinkageError(e.toString(), e);
        }
    }

    private static MethodHandle handle(String name, Class<?> result, Class<?>... parameters) {
        return run(() -> MethodHandles.publicLookup()
                .unreflect(method(OF_STORE.getReturnType(), name, parameters))
                .asType(MethodType.methodType(result, Object.class, parameters)));
    }

    private static <T> T run(Invocation<T> invocation) {
        try {
            return invocation.run();
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable e) {
            throw new LinkageError(e.toString(), e);
        }
    }
}
