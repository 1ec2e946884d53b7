package spectral.neo4j.store;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.cooccurrence.Cooccurrence;
import spectral.cooccurrence.CooccurrenceOperator;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.neo4j.store.projected.ProjectedGraph;
import spectral.neo4j.store.projected.Scan;
import spectral.operator.SignedOperator;

/**
 * A graph as it was read, with each node's id in its source, in ascending order, and the counts of the scan.
 *
 * @param graph for a source that was streamed, a sample with its components; for a co-occurrence or signed graph, a forest with them
 * @param projectedNodes null if the nodes are the store's own
 * @deprecated Procedures now hold one operator for every kind of graph, from which this is made.
 */
@Deprecated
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

    static Projection of(Job job, ProjectedGraph read) {
        Cooccurrence implied = read.operator() instanceof CooccurrenceOperator pairs ? pairs.graph() : null;
        SignedGraph signed = read.operator() instanceof SignedOperator cover ? cover.signed() : null;
        Scan scan = read.scan();
        return new Projection(
                implied != null
                        ? implied.forest(job)
                        : signed != null ? signed.forest(job) : read.operator().equivalent(),
                scan.nodeIds(),
                scan.relationshipCount(),
                read.operator().edgeCount() / read.operator().copies(),
                scan.skippedCount(),
                scan.projectedNodes(),
                implied,
                signed);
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
