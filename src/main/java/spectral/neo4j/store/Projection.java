package spectral.neo4j.store;

import spectral.graph.Graph;

/** A graph read from the store, with each node's id there, in ascending order, and the counts of the scan. */
public record Projection(Graph graph, long[] nodeIds, long relationshipCount, long skippedCount) {}
