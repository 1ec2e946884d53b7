package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;

/**
 * The properties of a graph's nodes, from where the graph came.
 *
 * @param projected null for the store
 * @param nodeIds with {@link WriteBatch#NODE_GONE} for a node that has no properties any more
 */
public record NodeProperties(
        Job job, KernelTransaction transaction, @Nullable ProjectedNodes projected, long[] nodeIds) {
    /** Takes one node's value, which may be {@link Values#NO_VALUE}. */
    public interface Visitor {
        void visit(int node, Value value);
    }

    /** Fails for a property that the source has never had. */
    public void requireKnown(String property) {
        if (projected == null) {
            GraphTokens.propertyKey(transaction.tokenRead(), property);
        } else {
            projected.requireProperty(property);
        }
    }

    /** A property that the source has never had is missing everywhere. */
    public void forEach(String property, Visitor visitor) {
        try (Cursors cursors = new Cursors(transaction)) {
            LongFunction<Value> values = projected == null ? stored(cursors, property) : projected.values(property);
            for (int node = 0; node < nodeIds.length; node++) {
                job.tick(node);
                visitor.visit(
                        node, nodeIds[node] == WriteBatch.NODE_GONE ? Values.NO_VALUE : values.apply(nodeIds[node]));
            }
        }
    }

    /** Of all nodes, inside the graph or not: those of the projection, and those of the store if it has the graph's. */
    public void forEachAnywhere(String property, ObjLongConsumer<Value> visitor) {
        if (projected != null) {
            LongFunction<Value> values = projected.values(property);
            projected.ids().forEach(id -> visitor.accept(values.apply(id), id));
        }
        if ((projected != null && !projected.haveStoreIds())
                || transaction.tokenRead().propertyKey(property) == GraphTokens.NONE) {
            return;
        }
        try (Cursors cursors = new Cursors(transaction);
                NodeCursor nodes = transaction
                        .cursors()
                        .allocateNodeCursor(transaction.cursorContext(), transaction.memoryTracker())) {
            LongFunction<Value> values = stored(cursors, property);
            transaction.dataRead().allNodesScan(nodes);
            for (long seen = 0; nodes.next(); seen++) {
                job.tick(seen);
                visitor.accept(values.apply(nodes.nodeReference()), nodes.nodeReference());
            }
        }
    }

    /** Those of the candidates that are not in the graph, and have a value other than 0 in one of the properties. */
    public long[] nonZeroOutside(LongStream candidates, List<String> properties) {
        try (candidates;
                Cursors cursors = new Cursors(transaction)) {
            List<LongFunction<Value>> values = properties.stream()
                    .map(property -> projected == null ? stored(cursors, property) : projected.values(property))
                    .toList();
            LongSet inside = new LongOpenHashSet(nodeIds);
            return candidates
                    .filter(id -> {
                        job.tick(id);
                        return !inside.contains(id)
                                && values.stream()
                                        .map(own -> own.apply(id))
                                        .anyMatch(value ->
                                                value instanceof NumberValue number && number.doubleValue() != 0);
                    })
                    .sorted()
                    .distinct()
                    .toArray();
        }
    }

    /** A node that lacks the property counts as 0, unless all do. */
    public double[] numbers(String property, String allowed, DoublePredicate isAllowed) {
        requireKnown(property);
        double[] values = new double[nodeIds.length];
        boolean[] found = {false};
        forEach(property, (node, value) -> {
            if (value instanceof NumberValue number && isAllowed.test(number.doubleValue())) {
                values[node] = number.doubleValue();
                found[0] = true;
            } else if (!Values.NO_VALUE.equals(value)) {
                throw bad(
                        property,
                        node,
                        value,
                        "it must be " + allowed + "."
                                + (value instanceof TextValue ? " Store it with toFloat()." : ""));
            }
        });
        requireAny(property, found[0]);
        return values;
    }

    public void requireAny(String property, boolean found) {
        if (!found && nodeIds.length > 0) {
            throw new InputException("None of the graph's " + nodeIds.length + " nodes has the property `" + property
                    + "`. Set it on the nodes that the relationships join, or name another property.");
        }
    }

    public InputException bad(String property, int node, Value value, String why) {
        return new InputException("Node " + nodeIds[node] + " has `" + property + "` = "
                + Literals.show(value.asObject()) + ", but " + why);
    }

    private LongFunction<Value> stored(Cursors cursors, String property) {
        int key = transaction.tokenRead().propertyKey(property);
        if (key == GraphTokens.NONE) {
            return id -> Values.NO_VALUE;
        }
        PropertySelection selection = PropertySelection.selection(key);
        return id -> cursors.nodeProperty(id, selection);
    }
}
