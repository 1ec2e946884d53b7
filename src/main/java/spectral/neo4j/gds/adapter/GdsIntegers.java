package spectral.neo4j.gds.adapter;

import org.neo4j.gds.api.properties.nodes.LongNodePropertyValues;

/** An integer for each node, as a GDS node property. */
record GdsIntegers(long[] values) implements LongNodePropertyValues {
    @Override
    public long longValue(long node) {
        return values[(int) node];
    }

    @Override
    public long nodeCount() {
        return values.length;
    }
}
