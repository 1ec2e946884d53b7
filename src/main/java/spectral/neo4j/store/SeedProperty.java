package spectral.neo4j.store;

import java.util.BitSet;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.analysis.Refinement;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;

/** A node property that holds an integer community, and that some nodes may lack. */
public record SeedProperty(String property) {
    private static final double LARGEST_EXACT = 0x1p53;

    public Refinement.Seeds read(Job job, KernelTransaction transaction, long[] nodeIds) {
        PropertySelection key = PropertySelection.selection(GraphTokens.propertyKey(transaction.tokenRead(), property));
        Refinement.Seeds seeds = new Refinement.Seeds(new long[nodeIds.length], new BitSet());
        try (Cursors cursors = new Cursors(transaction)) {
            for (int node = 0; node < nodeIds.length; node++) {
                job.tick(node);
                Value value = cursors.nodeProperty(nodeIds[node], key);
                if (!Values.NO_VALUE.equals(value)) {
                    seeds.ids()[node] = idOf(value, nodeIds[node]);
                    seeds.given().set(node);
                }
            }
        }
        return requireAny(seeds);
    }

    public Refinement.Seeds read(ProjectedNodes projected, long[] nodeIds) {
        double[] values = projected.values(property, nodeIds);
        Refinement.Seeds seeds = new Refinement.Seeds(new long[nodeIds.length], new BitSet());
        for (int node = 0; node < values.length; node++) {
            if (!Double.isNaN(values[node])) {
                seeds.ids()[node] = idOf(Values.doubleValue(values[node]), nodeIds[node]);
                seeds.given().set(node);
            }
        }
        return requireAny(seeds);
    }

    private long idOf(Value value, long nodeId) {
        if (value instanceof IntegralValue integer) {
            return integer.longValue();
        }
        if (value instanceof NumberValue number
                && number.doubleValue() % 1 == 0
                && Math.abs(number.doubleValue()) < LARGEST_EXACT) {
            return number.longValue();
        }
        throw new InputException(
                "Node " + nodeId + " has `" + property + "` = " + Literals.show(value.asObject())
                        + ", but a community must be an integer, and below 2^53 in size if it is a float or in GDS. Store it with toInteger(), or remove it to let the node start alone.");
    }

    private Refinement.Seeds requireAny(Refinement.Seeds seeds) {
        if (seeds.given().isEmpty() && seeds.ids().length > 0) {
            throw NodeValues.absent(property, seeds.ids().length);
        }
        return seeds;
    }
}
