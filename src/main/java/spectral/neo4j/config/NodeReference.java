package spectral.neo4j.config;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import spectral.graph.InputException;

/** A node as a user gave it: by its element id, which a node also comes down to, or by its numeric id. */
public record NodeReference(@Nullable String elementId, long id) {
    static final String ALLOWED = "a node, its id or its element id";

    private static final int MOST_PAIRS = 1_000_000;

    /** Two nodes. */
    public record Pair(NodeReference source, NodeReference target) {}

    public static List<Pair> pairs(@Nullable List<?> pairs) {
        if (pairs == null) {
            throw new InputException("`pairs` is null, but must be a list of two-node lists.");
        }
        if (pairs.size() > MOST_PAIRS) {
            throw new InputException("`pairs` has " + pairs.size() + " pairs, but may have at most " + MOST_PAIRS
                    + ". Split it over several calls.");
        }
        return pairs.stream().map(NodeReference::pair).toList();
    }

    static @Nullable NodeReference of(@Nullable Object value) {
        if (value instanceof Node node) {
            return new NodeReference(node.getElementId(), -1);
        }
        if (value instanceof String text) {
            return new NodeReference(text, -1);
        }
        Long id = ValueForms.whole(value);
        return id == null ? null : new NodeReference(null, id);
    }

    /** One node or a list of them. Null for a value of the wrong shape. */
    static @Nullable List<NodeReference> all(Object value) {
        List<NodeReference> nodes = new ArrayList<>();
        for (Object item : value instanceof List<?> several ? several : List.of(value)) {
            NodeReference node = of(item);
            if (node == null) {
                return null;
            }
            nodes.add(node);
        }
        return nodes;
    }

    static List<String> describe(List<NodeReference> nodes) {
        return nodes.stream().map(NodeReference::toString).toList();
    }

    @Override
    public String toString() {
        return elementId == null ? Long.toString(id) : elementId;
    }

    private static Pair pair(@Nullable Object value) {
        if (ValueForms.plain(value) instanceof List<?> ends && ends.size() == 2) {
            NodeReference source = of(ends.get(0));
            NodeReference target = of(ends.get(1));
            if (source != null && target != null) {
                return new Pair(source, target);
            }
        }
        throw new InputException("`pairs` holds " + Literals.show(value)
                + ", but each pair must be a list of two, each " + ALLOWED + ".");
    }
}
