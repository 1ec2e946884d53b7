package spectral.neo4j.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** The value of {@code sourceNodes}: a node, a list of nodes, or a list of pairs of a node and a weight. */
public record Sources(List<Source> list) {
    public static final String KEY = "sourceNodes";
    static final String ALLOWED =
            "a node, a list of nodes or a list of [node, weight], where a node may be given by its id or element id";

    /** The weight is finite and not negative. */
    public record Source(NodeReference node, double weight) {}

    /** Null for a value of the wrong shape. */
    static @Nullable Sources of(Object value) {
        List<Source> sources = new ArrayList<>();
        for (Object item : value instanceof List<?> several ? several : List.of(value)) {
            List<?> pair = item instanceof List<?> given ? given : Arrays.asList(item, 1);
            NodeReference node = pair.size() == 2 ? NodeReference.of(pair.get(0)) : null;
            if (node == null || !(pair.get(1) instanceof Number weight)) {
                return null;
            }
            if (!(weight.doubleValue() >= 0 && Double.isFinite(weight.doubleValue()))) {
                throw new InputException("`sourceNodes` gives the node " + node + " the weight " + weight
                        + ", but a weight must be finite and not negative.");
            }
            sources.add(new Source(node, weight.doubleValue()));
        }
        if (sources.stream().noneMatch(source -> source.weight > 0)) {
            throw new InputException(
                    "`sourceNodes` has no node with a positive weight. Give at least one, and check that the query which finds it matches.");
        }
        return new Sources(sources);
    }
}
