package spectral.neo4j.call;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.NodeValues;
import spectral.neo4j.store.ProjectedNodes;
import spectral.ranking.Propagation;

/**
 * The labels that some nodes have in a property: all text, all integers or all booleans.
 *
 * @param values the distinct ones, in ascending order
 * @param numbers each node's place among those, or {@link Propagation#NONE}
 */
@Internal
public record KnownLabels(List<Value> values, int[] numbers) {
    private static final int MOST_LABELS = 1000;

    public static KnownLabels read(Job job, KernelTransaction transaction, String property, long[] nodeIds) {
        GraphTokens.propertyKey(transaction.tokenRead(), property);
        Collector collector = new Collector(property, nodeIds);
        NodeValues.forEach(job, transaction, property, nodeIds, collector);
        return collector.finish();
    }

    public static KnownLabels read(ProjectedNodes projected, String property, long[] nodeIds) {
        Collector collector = new Collector(property, nodeIds);
        double[] floats = projected.values(property, nodeIds);
        long[] integers = projected.integers(property, nodeIds);
        for (int node = 0; node < nodeIds.length; node++) {
            collector.visit(
                    node,
                    Double.isNaN(floats[node])
                            ? Values.NO_VALUE
                            : integers == null ? Values.doubleValue(floats[node]) : Values.longValue(integers[node]));
        }
        return collector.finish();
    }

    private static final class Collector implements NodeValues.Visitor {
        private final String property;
        private final long[] nodeIds;
        private final int[] numbers;
        // Numbered as they come.
        private final Map<Value, Integer> met = new LinkedHashMap<>();

        Collector(String property, long[] nodeIds) {
            this.property = property;
            this.nodeIds = nodeIds;
            numbers = new int[nodeIds.length];
        }

        @Override
        public void visit(int node, Value value) {
            if (Values.NO_VALUE.equals(value)) {
                numbers[node] = Propagation.NONE;
                return;
            }
            if (!(value instanceof TextValue || value instanceof IntegralValue || value instanceof BooleanValue)) {
                throw bad(
                        node,
                        value,
                        "a label must be text, an integer or a boolean. Store it with toString() or toInteger(), or remove it.");
            }
            Value first = met.isEmpty() ? value : met.keySet().iterator().next();
            if (first.valueGroup() != value.valueGroup()) {
                throw bad(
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
        }

        KnownLabels finish() {
            if (met.isEmpty() && nodeIds.length > 0) {
                throw NodeValues.absent(property, nodeIds.length);
            }
            List<Value> sorted = met.keySet().stream().sorted(Values.COMPARATOR).toList();
            int[] places = met.keySet().stream().mapToInt(sorted::indexOf).toArray();
            return new KnownLabels(
                    sorted,
                    Arrays.stream(numbers)
                            .map(number -> number == Propagation.NONE ? number : places[number])
                            .toArray());
        }

        private InputException bad(int node, Value value, String why) {
            return new InputException("Node " + nodeIds[node] + " has `" + property + "` = "
                    + Literals.show(value.asObject()) + ", but " + why);
        }
    }
}
