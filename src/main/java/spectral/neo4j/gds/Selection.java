package spectral.neo4j.gds;

import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.ProjectedNodes;

/** The part of a GDS graph that a call's keys select, with every name checked. */
record Selection(CatalogGraph graph, String name, GraphConfig config, List<String> types, List<String> labels)
        implements ProjectedNodes {

    /** All types means all but those left out, and those that Spectral has added. */
    static Selection of(CatalogGraph graph, String name, GraphConfig config, List<String> leftOut) {
        String owner = "The GDS graph `" + name + "`";
        Selection selection = new Selection(
                graph,
                name,
                config,
                choose(owner, "relationship type", config.selection().types(), graph.types()).stream()
                        .filter(type -> config.selection().types().contains(type)
                                || !(leftOut.contains(type) || graph.wasAdded(type)))
                        .toList(),
                choose(owner, "label", config.selection().labels(), graph.labels()));
        config.selection().typeWeights().requireAmong(selection.types);
        String property = config.selection().weightProperty();
        if (property != null) {
            selection.requireWeights(owner, property);
        }
        if (config.cooccurrence() != null || config.directed()) {
            selection.requireDirections();
        }
        return selection;
    }

    LongPredicate admitsNode() {
        return labels.containsAll(graph.labels()) ? node -> true : graph.hasAnyLabel(labels);
    }

    @Override
    public String origin() {
        return "the GDS graph `" + name + "`";
    }

    @Override
    public boolean haveStoreIds() {
        return graph.hasStoreIds();
    }

    @Override
    public boolean contains(long nodeId) {
        return graph.nodeOf(nodeId) != CatalogGraph.NO_NODE;
    }

    @Override
    public LongStream ids() {
        return LongStream.range(0, graph.nodeCount()).map(graph::idOf);
    }

    @Override
    public void requireProperty(String property) {
        if (!graph.nodeProperties().contains(property)) {
            throw Absent.name("The GDS graph `" + name + "`", "node property", property, graph.nodeProperties());
        }
    }

    @Override
    public LongFunction<Value> values(String property) {
        if (!graph.nodeProperties().contains(property)) {
            return id -> Values.NO_VALUE;
        }
        LongFunction<long[]> lists = graph.integerLists(property);
        if (lists != null) {
            return id -> Values.longArray(lists.apply(graph.nodeOf(id)));
        }
        LongToDoubleFunction numbers = numbers(property);
        LongUnaryOperator integers = graph.integers(property);
        return id -> {
            long node = graph.nodeOf(id);
            double number = numbers.applyAsDouble(node);
            return Double.isNaN(number)
                    ? Values.NO_VALUE
                    : integers == null ? Values.doubleValue(number) : Values.longValue(integers.applyAsLong(node));
        };
    }

    private LongToDoubleFunction numbers(String property) {
        LongToDoubleFunction numbers = graph.numbers(property);
        if (numbers == null) {
            throw new InputException(
                    "The node property `" + property + "` of " + origin()
                            + " holds lists, but must hold a single integer or float. Only the seeds of `communities` may be lists, of integers.");
        }
        return numbers;
    }

    /** The same as {@link #asIntegers}, for a property that may hold lists. A missing value is an empty one. */
    LongFunction<long[]> asLists(@Nullable String property) {
        LongFunction<long[]> lists =
                property != null && graph.nodeProperties().contains(property) ? graph.integerLists(property) : null;
        if (lists != null) {
            return lists;
        }
        LongUnaryOperator integers = asIntegers(property);
        return node -> integers.applyAsLong(node) == NO_INTEGER ? new long[0] : new long[] {integers.applyAsLong(node)};
    }

    /** By node, with floats cut to whole numbers. A property that the graph lacks is missing everywhere. */
    LongUnaryOperator asIntegers(@Nullable String property) {
        if (property == null || !graph.nodeProperties().contains(property)) {
            return node -> NO_INTEGER;
        }
        LongUnaryOperator integers = graph.integers(property);
        LongToDoubleFunction numbers = numbers(property);
        return integers != null
                ? integers
                : node -> Double.isNaN(numbers.applyAsDouble(node)) ? NO_INTEGER : (long) numbers.applyAsDouble(node);
    }

    /** As in GDS, no name and {@code '*'} both mean all. */
    private static List<String> choose(String owner, String kind, List<String> wanted, Set<String> present) {
        for (String name : wanted) {
            if (!name.equals("*") && !present.contains(name)) {
                throw Absent.name(owner, kind, name, present);
            }
        }
        return wanted.isEmpty() || wanted.contains("*")
                ? present.stream().sorted().toList()
                : wanted;
    }

    private void requireDirections() {
        for (String type : types) {
            if (graph.isUndirected(type)) {
                throw new InputException("The type `" + type + "` of " + origin() + " is undirected, but "
                        + (config.directed()
                                ? "`directed` keeps each relationship's direction"
                                : "`cooccurrence` tells members from groups by direction")
                        + ". Project it with the orientation 'NATURAL', or leave it out with `relationshipTypes`.");
            }
        }
    }

    private void requireWeights(String owner, String property) {
        Set<String> present = graph.types().stream()
                .flatMap(type -> graph.relationshipProperties(type).stream())
                .collect(Collectors.toSet());
        if (!present.contains(property)) {
            throw Absent.name(owner, "relationship property", property, present);
        }
        for (String type : types) {
            Set<String> own = graph.relationshipProperties(type);
            if (config.selection().defaultWeight() == null
                    && config.selection().typeWeights().of(type) > 0
                    && !own.contains(property)
                    && graph.relationshipCount(type) > 0) {
                throw new InputException(
                        Absent.name("The type `" + type + "` of " + origin(), "property", property, own)
                                        .getMessage()
                                + " Leave the type out with `relationshipTypes`, or give `defaultWeight`.");
            }
        }
    }

    @Override
    public long projectedAtMillis() {
        return graph.createdAtMillis();
    }

    @Override
    public Set<String> knownLabels() {
        return graph.labels();
    }

    @Override
    public LongPredicate hasAnyLabel(List<String> wanted) {
        LongPredicate byNode = graph.hasAnyLabel(wanted);
        return id -> byNode.test(graph.nodeOf(id));
    }
}
