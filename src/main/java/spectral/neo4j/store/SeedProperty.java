package spectral.neo4j.store;

import java.util.BitSet;
import java.util.stream.LongStream;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.analysis.Communities;
import spectral.analysis.Refinement;
import spectral.api.Internal;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;

/** A node property that holds an integer community, and that some nodes may lack. */
public record SeedProperty(String property) {
    private static final double LARGEST_EXACT = 0x1p53;

    @Internal
    public static Refinement.Seeds none(int nodeCount) {
        return new Refinement.Seeds(new long[nodeCount], new BitSet());
    }

    /** It is an error if no node has the property. */
    public Refinement.Seeds read(Job job, KernelTransaction transaction, long[] nodeIds) {
        GraphTokens.propertyKey(transaction.tokenRead(), property);
        return requireAny(readAny(job, transaction, nodeIds));
    }

    public Refinement.Seeds read(ProjectedNodes projected, long[] nodeIds) {
        return requireAny(readAny(projected, nodeIds));
    }

    @Internal
    public Refinement.Seeds readAny(Job job, KernelTransaction transaction, long[] nodeIds) {
        Refinement.Seeds seeds = none(nodeIds.length);
        NodeValues.forEach(job, transaction, property, nodeIds, (node, value) -> {
            if (!Values.NO_VALUE.equals(value)) {
                seeds.ids()[node] = idOf(value, nodeIds[node]);
                seeds.given().set(node);
            }
        });
        return seeds;
    }

    @Internal
    public Refinement.Seeds readAny(ProjectedNodes projected, long[] nodeIds) {
        double[] values = projected.values(property, nodeIds);
        long[] exact = projected.integers(property, nodeIds);
        Refinement.Seeds seeds = none(nodeIds.length);
        for (int node = 0; node < values.length; node++) {
            if (!Double.isNaN(values[node])) {
                seeds.ids()[node] = exact != null ? exact[node] : idOf(Values.doubleValue(values[node]), nodeIds[node]);
                seeds.given().set(node);
            }
        }
        return seeds;
    }

    /** An id above the seeds of all stored nodes, inside the graph or not. */
    @Internal
    public long firstFreeId(Job job, KernelTransaction transaction) {
        int key = transaction.tokenRead().propertyKey(property);

        long free = 0;
        try (Cursors cursors = new Cursors(transaction);
                NodeCursor nodes = transaction
                        .cursors()
                        .allocateNodeCursor(transaction.cursorContext(), transaction.memoryTracker())) {
            transaction.dataRead().allNodesScan(nodes);
            for (long seen = 0; key != GraphTokens.NONE && nodes.next(); seen++) {
                job.tick(seen);
                if (cursors.nodeProperty(nodes.nodeReference(), PropertySelection.selection(key))
                        instanceof NumberValue seed) {
                    free = Math.max(free, Communities.firstIdAfter(LongStream.of(seed.longValue())));
                }
            }
        }
        return free;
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
                        + ", but a community must be an integer, and below 2^53 in size if it is a float. Store it with toInteger(), or remove it to let the node start alone.");
    }

    private Refinement.Seeds requireAny(Refinement.Seeds seeds) {
        if (seeds.given().isEmpty() && seeds.ids().length > 0) {
            throw NodeValues.absent(property, seeds.ids().length);
        }
        return seeds;
    }
}
