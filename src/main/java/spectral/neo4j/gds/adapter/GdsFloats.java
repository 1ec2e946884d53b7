package spectral.neo4j.gds.adapter;

import org.neo4j.gds.api.properties.nodes.DoubleNodePropertyValues;

/** A float for each node, as a GDS node property. */
record GdsFloats(double[] values) implements DoubleNodePropertyValues {
    @Override
    public double doubleValue(long node) {
        return values[(int) node];
    }

    @Override
    public long nodeCount() {
        return values.length;
    }
}
