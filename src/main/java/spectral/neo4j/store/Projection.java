package spectral.neo4j.store;

import org.jspecify.annotations.Nullable;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.Graph;

/**
 * A graph as it was read, with each node's id in its source, in ascending order, and the counts of the scan.
 *
 * @param graph for a source that was streamed, a sample with its components; for a co-occurrence graph, a forest with them
 * @param projectedNodes null if the nodes are the store's own
 */
public record Projection(
        Graph graph,
        long[] nodeIds,
        long relationshipCount,
        long edgeCount,
        long skippedCount,
        @Nullable ProjectedNodes projectedNodes,
        @Nullable Cooccurrence cooccurrence) {

    /** A graph whose edges are the relationships. */
    public Projection(
            Graph graph,
            long[] nodeIds,
            long relationshipCount,
            long edgeCount,
            long skippedCount,
            @Nullable ProjectedNodes projectedNodes) {
        this(graph, nodeIds, relationshipCount, edgeCount, skippedCount, projectedNodes, null);
    }

    /** A graph on the store's own nodes. */
    public Projection(Graph graph, long[] nodeIds, long relationshipCount, long skippedCount) {
        this(graph, nodeIds, relationshipCount, graph.edgeCount(), skippedCount, null);
    }
}
