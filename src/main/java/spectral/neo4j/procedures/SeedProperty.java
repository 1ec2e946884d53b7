package spectral.neo4j.procedures;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Objects;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.ArrayValue;
import org.neo4j.values.storable.IntegralArray;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.community.SeedLists;
import spectral.graph.InputException;
import spectral.neo4j.store.NodeProperties;

/** A node property that holds an integer community or a list of them, and that some nodes may lack. */
record SeedProperty(String property) {
    private static final double LARGEST_EXACT = 0x1p53;

    interface Holders {
        void visit(long community, long node);
    }

    /** Single ids or lists of them, but not both. {@code required} ones are single ids, and some node has one. */
    public SeedLists read(NodeProperties nodes, boolean required) {
        if (required) {
            nodes.requireKnown(property);
        }
        long[][] lists = new long[nodes.nodeIds().length][];
        // The last node that had a number, and the last that had a list.
        int[] examples = {-1, -1};
        nodes.forEach(property, (node, value) -> {
            if (value instanceof ArrayValue list && !required) {
                lists[node] = idsOf(nodes, node, list);
                examples[1] = lists[node].length > 0 ? node : examples[1];
            } else if (!Values.NO_VALUE.equals(value)) {
                lists[node] = new long[] {idOf(nodes, node, value)};
                examples[0] = node;
            }
        });
        if (examples[0] >= 0 && examples[1] >= 0) {
            throw new InputException(
                    "`" + property + "` is a number on node " + nodes.nodeIds()[examples[0]] + " and a list on node "
                            + nodes.nodeIds()[examples[1]]
                            + ", but the seeds must be all numbers or all lists. Store the number as a list of one, or remove it.");
        }
        nodes.requireAny(property, !required || examples[0] >= 0);
        return new SeedLists(
                lists.length,
                node -> Objects.requireNonNullElse(lists[node], LongArrays.EMPTY_ARRAY),
                examples[1] >= 0);
    }

    /** Gives each id that any node holds, inside the graph or not, with the node's id. */
    void forEachAnywhere(NodeProperties nodes, Holders holders) {
        nodes.forEachAnywhere(property, (seed, node) -> {
            if (seed instanceof NumberValue number) {
                holders.visit(number.longValue(), node);
            } else if (seed instanceof IntegralArray list) {
                list.forEach(element -> holders.visit(((IntegralValue) element).longValue(), node));
            }
        });
    }

    private long[] idsOf(NodeProperties nodes, int node, ArrayValue list) {
        LongArrayList ids = new LongArrayList();
        for (AnyValue element : list) {
            if (!(element instanceof IntegralValue id)) {
                throw nodes.bad(
                        property,
                        node,
                        list,
                        "a list of communities may hold only integers. Store each with toInteger(), or remove the list to have the node placed anew.");
            }
            ids.add(id.longValue());
        }
        return ids.toLongArray();
    }

    private long idOf(NodeProperties nodes, int node, Value value) {
        if (value instanceof NumberValue number
                && (value instanceof IntegralValue
                        || (number.doubleValue() % 1 == 0 && Math.abs(number.doubleValue()) < LARGEST_EXACT))) {
            return number.longValue();
        }
        throw nodes.bad(
                property,
                node,
                value,
                "a community must be an integer, and below 2^53 in size if it is a float. Store it with toInteger(), or remove it to let the node start alone.");
    }
}
