package spectral.neo4j.gds.adapter;

import org.neo4j.gds.api.properties.nodes.DoubleArrayNodePropertyValues;

/** A vector for each node, as a GDS node property. */
record GdsVectors(double[][] vectors) implements DoubleArrayNodePropertyValues {
    @Override
    public double[] doubleArrayValue(long node) {
        return vectors[(int) node];
    }

    @Override
    public long nodeCount() {
        return vectors.length;
    }
}
