package spectral.neo4j.config;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@code each}: the sources that are each a question of their own. {@code listed} is empty unless the kind
 * is {@link Kind#LISTED}.
 */
public record EachSource(Kind kind, List<NodeReference> listed) {
    static final String KEY = "each";
    static final String ALLOWED = "a list of nodes, 'NODE' for all nodes of the graph, or 'GROUP' for all groups";

    /** Which nodes are the sources. */
    public enum Kind {
        LISTED,
        NODE,
        GROUP
    }

    /** Null for a value of the wrong shape. */
    static @Nullable EachSource parse(Object value) {
        if (value instanceof String word) {
            return Stream.of(Kind.NODE, Kind.GROUP)
                    .filter(kind -> kind.name().equalsIgnoreCase(word))
                    .map(kind -> new EachSource(kind, List.of()))
                    .findFirst()
                    .orElse(null);
        }
        List<NodeReference> nodes = NodeReference.all(value);
        return nodes == null ? null : new EachSource(Kind.LISTED, nodes);
    }

    Object describe() {
        return kind == Kind.LISTED ? NodeReference.describe(listed) : kind.name();
    }
}
