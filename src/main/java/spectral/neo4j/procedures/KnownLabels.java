package spectral.neo4j.procedures;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.InputException;
import spectral.neo4j.config.Literals;
import spectral.neo4j.store.NodeProperties;
import spectral.ranking.Propagation;

/**
 * The labels that some nodes have in a property: all text, all integers or all booleans.
 *
 * @param values the distinct ones, in ascending order
 * @param numbers each node's place among those, or {@link Propagation#NONE}
 */
record KnownLabels(List<Value> values, int[] numbers) {
    private static final int MOST_LABELS = 1000;

    public static KnownLabels read(NodeProperties nodes, String property) {
        nodes.requireKnown(property);
        int[] numbers = new int[nodes.nodeIds().length];
        // Numbered as they come.
        Map<Value, Integer> met = new LinkedHashMap<>();
        nodes.forEach(property, (node, value) -> {
            if (Values.NO_VALUE.equals(value)) {
                numbers[node] = Propagation.NONE;
                return;
            }
            if (!(value instanceof TextValue || value instanceof IntegralValue || value instanceof BooleanValue)) {
                throw nodes.bad(
                        property,
                        node,
                        value,
                        "a label must be text, an integer or a boolean. Store it with toString() or toInteger(), or remove it.");
            }
            Value first = met.isEmpty() ? value : met.keySet().iterator().next();
            if (first.valueGroup() != value.valueGroup()) {
                throw nodes.bad(
                        property,
                        node,
                        value,
                        "another has " + Literals.show(first.asObject())
                                + ", and all labels must be of one type. Store them all with toString().");
            }
            numbers[node] = met.computeIfAbsent(value, unused -> met.size());
            if (met.size() > MOST_LABELS) {
                throw new InputException("`" + property + "` has more than " + MOST_LABELS
                        + " distinct labels. Name a property with fewer, or merge the rare ones.");
            }
        });
        nodes.requireAny(property, !met.isEmpty());
        List<Value> sorted = met.keySet().stream().sorted(Values.COMPARATOR).toList();
        int[] places = met.keySet().stream().mapToInt(sorted::indexOf).toArray();
        return new KnownLabels(
                sorted,
                Arrays.stream(numbers)
                        .map(number -> number == Propagation.NONE ? number : places[number])
                        .toArray());
    }
}
