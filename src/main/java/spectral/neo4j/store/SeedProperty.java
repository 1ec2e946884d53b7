package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.LongStream;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.ArrayValue;
import org.neo4j.values.storable.IntegralArray;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.analysis.Refinement;
import spectral.api.Internal;
import spectral.community.Communities;
import spectral.community.SeedLists;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;

/** A node property that holds an integer community or a list of them, and that some nodes may lack. */
public record SeedProperty(String property) {
    private static final double LARGEST_EXACT = 0x1p53;

    private static Refinement.Seeds none(int nodeCount) {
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

    /** Single ids or lists of them, but not both. No node need have the property. */
    @Internal
    public SeedLists readLists(Job job, KernelTransaction transaction, long[] nodeIds) {
        long[][] lists = new long[nodeIds.length][];
        // The last node that had a number, and the last that had a list.
        long[] examples = {-1, -1};
        NodeValues.forEach(job, transaction, property, nodeIds, (node, value) -> {
            if (value instanceof ArrayValue list) {
                lists[node] = idsOf(list, nodeIds[node]);
                examples[1] = lists[node].length > 0 ? nodeIds[node] : examples[1];
            } else if (!Values.NO_VALUE.equals(value)) {
                lists[node] = new long[] {idOf(value, nodeIds[node])};
                examples[0] = nodeIds[node];
            }
        });
        if (examples[0] >= 0 && examples[1] >= 0) {
            throw new InputException(
                    "`" + property + "` is a number on node " + examples[0] + " and a list on node " + examples[1]
                            + ", but the seeds must be all numbers or all lists. Store the number as a list of one, or remove it.");
        }
        return new SeedLists(
                lists.length,
                node -> Objects.requireNonNullElse(lists[node], LongArrays.EMPTY_ARRAY),
                examples[1] >= 0);
    }

    @Internal
    public SeedLists readLists(ProjectedNodes projected, long[] nodeIds) {
        long[][] lists = projected.integerLists(property, nodeIds);
        if (lists != null) {
            return new SeedLists(lists.length, node -> lists[node], true);
        }
        Refinement.Seeds seeds = projected.allIntegers(property).findAny().isPresent()
                ? readAny(projected, nodeIds)
                : none(nodeIds.length);
        return SeedLists.of(seeds.ids(), seeds.given());
    }

    private Refinement.Seeds readAny(Job job, KernelTransaction transaction, long[] nodeIds) {
        Refinement.Seeds seeds = none(nodeIds.length);
        NodeValues.forEach(job, transaction, property, nodeIds, (node, value) -> {
            if (!Values.NO_VALUE.equals(value)) {
                seeds.ids()[node] = idOf(value, nodeIds[node]);
                seeds.given().set(node);
            }
        });
        return seeds;
    }

    private Refinement.Seeds readAny(ProjectedNodes projected, long[] nodeIds) {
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
                Value seed = cursors.nodeProperty(nodes.nodeReference(), PropertySelection.selection(key));
                if (seed instanceof NumberValue number) {
                    free = Math.max(free, Communities.firstIdAfter(LongStream.of(number.longValue())));
                } else if (seed instanceof IntegralArray list) {
                    free = Math.max(free, Communities.firstIdAfter(LongStream.of(idsOf(list, nodes.nodeReference()))));
                }
            }
        }
        return free;
    }

    private long[] idsOf(ArrayValue list, long nodeId) {
        LongArrayList ids = new LongArrayList();
        for (AnyValue element : list) {
            if (!(element instanceof IntegralValue id)) {
                throw new InputException(
                        "Node " + nodeId + " has `" + property + "` = " + Literals.show(list.asObject())
                                + ", but a list of communities may hold only integers. Store each with toInteger(), or remove the list to have the node placed anew.");
            }
            ids.add(id.longValue());
        }
        return ids.toLongArray();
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
