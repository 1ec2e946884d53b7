package spectral.neo4j.store.projected;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.neo4j.store.EdgeShare;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.ProjectedNodes;

/**
 * What reading a graph found, apart from its edges.
 *
 * @param nodeIds each node's id in its source, in ascending order
 * @param projectedNodes null if the nodes are the store's own
 */
@Internal
public record Scan(
        long[] nodeIds,
        long relationshipCount,
        long skippedCount,
        @Nullable ProjectedNodes projectedNodes) {
    public static Scan of(GraphSource source, List<EdgeShare> shares, long[] nodeIds) {
        return new Scan(
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum(),
                source.projectedNodes());
    }

    public Scan withNodes(long[] ids) {
        return new Scan(ids, relationshipCount, skippedCount, projectedNodes);
    }
}
