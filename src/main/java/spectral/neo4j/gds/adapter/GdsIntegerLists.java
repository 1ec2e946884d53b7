package spectral.neo4j.gds.adapter;

import org.neo4j.gds.api.properties.nodes.LongArrayNodePropertyValues;

/** A list of integers for each node, as a GDS node property. */
record GdsIntegerLists(long[][] lists) implements LongArrayNodePropertyValues {
    @Override
    public long[] longArrayValue(long node) {
        return lists[(int) node];
    }

    @Override
    public long nodeCount() {
        return lists.length;
    }
}
