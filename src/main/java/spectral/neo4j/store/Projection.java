package spectral.neo4j.store;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;

/**
 * A graph as it was read, with each node's id in its source, in ascending order, and the counts of the scan.
 *
 * @param graph for a source that was streamed, a sample with its components
 * @param projectedNodes null if the nodes are the store's own
 */
public record Projection(
        Graph graph,
        long[] nodeIds,
        long relationshipCount,
        long edgeCount,
        long skippedCount,
        @Nullable ProjectedNodes projectedNodes) {

    /** A graph on the store's own nodes. */
    public Projection(Graph graph, long[] nodeIds, long relationshipCount, long skippedCount) {
        this(graph, nodeIds, relationshipCount, graph.edgeCount(), skippedCount, null);
    }
}
