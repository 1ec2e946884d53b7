package spectral.neo4j.store;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.Graph;
import spectral.graph.SignedGraph;

/**
 * A graph as it was read, with each node's id in its source, in ascending order, and the counts of the scan.
 *
 * @param graph for a source that was streamed, a sample with its components; for a co-occurrence or signed graph, a forest with them
 * @param projectedNodes null if the nodes are the store's own
 */
public record Projection(
        Graph graph,
        long[] nodeIds,
        long relationshipCount,
        long edgeCount,
        long skippedCount,
        @Nullable ProjectedNodes projectedNodes,
        @Nullable Cooccurrence cooccurrence,
        @Nullable SignedGraph signed) {

    /** A graph whose edges are the relationships. */
    public Projection(
            Graph graph,
            long[] nodeIds,
            long relationshipCount,
            long edgeCount,
            long skippedCount,
            @Nullable ProjectedNodes projectedNodes) {
        this(graph, nodeIds, relationshipCount, edgeCount, skippedCount, projectedNodes, null, null);
    }

    /** A graph on the store's own nodes. */
    public Projection(Graph graph, long[] nodeIds, long relationshipCount, long skippedCount) {
        this(graph, nodeIds, relationshipCount, graph.edgeCount(), skippedCount, null);
    }

    /** The plain graph that energies and solves work on: the graph itself, a signed one's cover, or a co-occurrence graph's stars. */
    public Graph plain() {
        return signed != null ? signed.cover() : cooccurrence != null ? cooccurrence.stars() : graph;
    }

    /** The ids of the nodes of a resulting graph, which for a signed one has two copies of each. */
    public long[] resultIds() {
        return signed == null
                ? nodeIds
                : IntStream.range(0, 2 * nodeIds.length)
                        .mapToLong(copy -> nodeIds[copy / 2])
                        .toArray();
    }
}
