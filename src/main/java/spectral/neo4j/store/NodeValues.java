package spectral.neo4j.store;

import java.util.function.DoublePredicate;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;

/** A numeric node property, and the values that it may have. A node that lacks it counts as 0, unless all do. */
public record NodeValues(String property, String allowed, DoublePredicate isAllowed) {

    public double[] read(Job job, KernelTransaction transaction, long[] nodeIds) {
        GraphTokens.propertyKey(transaction.tokenRead(), property);
        double[] values = new double[nodeIds.length];
        boolean[] found = {false};
        forEach(job, transaction, property, nodeIds, (node, value) -> {
            if (value instanceof NumberValue number && isAllowed.test(number.doubleValue())) {
                values[node] = number.doubleValue();
                found[0] = true;
            } else if (!Values.NO_VALUE.equals(value)) {
                String cure = value instanceof TextValue ? " Store it with toFloat()." : "";
                throw new InputException(complaint(nodeIds[node], value.asObject()) + cure);
            }
        });
        return found[0] ? values : requireNoNodes(values);
    }

    /** Takes one node's stored value. */
    @Internal
    public interface Visitor {
        void visit(int node, Value value);
    }

    /** A property that the database has never had is missing everywhere. */
    @Internal
    public static void forEach(
            Job job, KernelTransaction transaction, String property, long[] nodeIds, Visitor visitor) {
        int key = transaction.tokenRead().propertyKey(property);
        PropertySelection selection = key == GraphTokens.NONE ? null : PropertySelection.selection(key);
        try (Cursors cursors = new Cursors(transaction)) {
            for (int node = 0; node < nodeIds.length; node++) {
                job.tick(node);
                visitor.visit(
                        node,
                        selection == null || nodeIds[node] == WriteBatch.NODE_GONE
                                ? Values.NO_VALUE
                                : cursors.nodeProperty(nodeIds[node], selection));
            }
        }
    }

    /** Takes the values that a projection holds, with NaN for a node that lacks the property. */
    public double[] read(ProjectedNodes projected, long[] nodeIds) {
        double[] values = projected.values(property, nodeIds);
        boolean found = false;
        for (int node = 0; node < values.length; node++) {
            if (Double.isNaN(values[node])) {
                values[node] = 0;
            } else if (isAllowed.test(values[node])) {
                found = true;
            } else {
                throw new InputException(complaint(nodeIds[node], values[node]));
            }
        }
        return found ? values : requireNoNodes(values);
    }

    public String complaint(long nodeId, Object value) {
        return "Node " + nodeId + " has `" + property + "` = " + Literals.show(value) + ", but it must be " + allowed
                + ".";
    }

    @Internal
    public static InputException absent(String property, int nodes) {
        return new InputException("None of the graph's " + nodes + " nodes has the property `" + property
                + "`. Set it on the nodes that the relationships join, or name another property.");
    }

    private double[] requireNoNodes(double[] values) {
        if (values.length > 0) {
            throw absent(property, values.length);
        }
        return values;
    }
}
