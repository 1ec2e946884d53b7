package spectral.neo4j.procedures;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import spectral.graph.InputException;
import spectral.neo4j.call.Call;
import spectral.neo4j.store.GraphWriter;
import spectral.sparsify.Measurement;

/**
 * A sparsifier as entities that exist only in a result. Neo4j Browser joins the stored nodes of a result by all their
 * stored relationships, so the nodes are copies too. They are proxies, since Neo4j's interfaces differ between its
 * lines and only a few methods are ever called.
 */
final class VirtualGraph {
    static final int MOST_EDGES = 5000;
    private static final RelationshipType TYPE = RelationshipType.withName("KEPT");
    // Neo4j takes an id of −2 or below for a virtual one. No two results share any, or Browser would mix them up.
    private static final AtomicLong NEXT_ID = new AtomicLong(-2);

    private VirtualGraph() {}

    static SparsifyProcedures.ViewRow of(Call call, Sparsified done) {
        GraphWriter.Content kept = done.edges();
        if (kept.count() > MOST_EDGES) {
            throw new InputException("The sparsifier has " + kept.count() + " edges, but at most " + MOST_EDGES
                    + " can be drawn. Give a `maxRelationships` of " + MOST_EDGES
                    + " or less, in place of `epsilon`. If the graph has more nodes than that, narrow it first.");
        }
        LongToDoubleFunction originals = done.originalWeights(call);
        Map<Long, Node> nodes = new TreeMap<>();
        IntFunction<Node> copyOf = number -> nodes.computeIfAbsent(
                done.ids()[number], id -> copy(call.nodes().find(id), id));
        List<Relationship> relationships = new ArrayList<>();
        for (long edge = 0; edge < kept.count(); edge++) {
            if (call.nodes().isGone(done.ids()[kept.source(edge)])
                    || call.nodes().isGone(done.ids()[kept.target(edge)])) {
                continue;
            }
            Map<String, Double> properties =
                    new HashMap<>(Map.of("weight", kept.weights().applyAsDouble(edge)));
            if (originals != null) {
                properties.put("originalWeight", originals.applyAsDouble(edge));
            }
            Node start = copyOf.apply(kept.source(edge));
            Node end = copyOf.apply(kept.target(edge));
            relationships.add(entity(Relationship.class, properties, method -> switch (method) {
                case "getStartNode" -> start;
                case "getEndNode" -> end;
                case "getStartNodeId" -> idOf(start);
                case "getEndNodeId" -> idOf(end);
                case "getType" -> TYPE;
                default -> throw unsupported(method);
            }));
        }
        Measurement measured = done.result().measurement();
        return new SparsifyProcedures.ViewRow(
                List.copyOf(nodes.values()), relationships, measured == null ? null : measured.epsilon());
    }

    /** A node that is not in the store shows its id in its source. */
    private static Node copy(@Nullable Node stored, long id) {
        List<Label> labels = stored == null
                ? List.of()
                : StreamSupport.stream(stored.getLabels().spliterator(), false).toList();
        return entity(Node.class, stored == null ? Map.of("nodeId", id) : stored.getAllProperties(), method -> {
            if (!method.equals("getLabels")) {
                throw unsupported(method);
            }
            return labels;
        });
    }

    private static <E extends Entity> E entity(
            Class<E> type, Map<String, ?> properties, Function<String, Object> ownMethods) {
        long id = NEXT_ID.getAndDecrement();
        InvocationHandler handler = (self, method, arguments) -> switch (method.getName()) {
            case "getId" -> id;
            case "getElementId", "toString" -> Long.toString(id);
            case "hashCode" -> Long.hashCode(id);
            case "equals" ->
                arguments[0] instanceof Entity other && other.getElementId().equals(Long.toString(id));
            case "getAllProperties" -> properties;
            case "getPropertyKeys" -> properties.keySet();
            case "hasProperty" -> properties.containsKey((String) arguments[0]);
            case "getProperty" ->
                properties.containsKey((String) arguments[0]) || arguments.length == 1
                        ? properties.get((String) arguments[0])
                        : arguments[1];
            default -> ownMethods.apply(method.getName());
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static long idOf(Node virtual) {
        return Long.parseLong(virtual.getElementId());
    }

    private static InputException unsupported(String method) {
        return new InputException(
                "The nodes and relationships of spectral.sparsify.view are only for drawing, and cannot serve " + method
                        + ". Call spectral.sparsify.stream for the stored nodes.");
    }
}
