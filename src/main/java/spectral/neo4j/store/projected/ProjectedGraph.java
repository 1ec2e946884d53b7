package spectral.neo4j.store.projected;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.operator.WithEquivalent;

/**
 * A graph as it was read, of any kind.
 *
 * @param loops the true weight of each node's self-loop, if the call reads those; otherwise empty
 * @param groups null unless it is a co-occurrence graph and the call reads those
 */
@Internal
public record ProjectedGraph(
        WithEquivalent operator,
        Scan scan,
        double[] loops,
        @Nullable ProjectedGroups groups) {
    /** The id of each of the operator's nodes. */
    public long[] operatorIds() {
        return IntStream.range(0, operator.nodeCount())
                .mapToLong(node -> scan.nodeIds()[node / operator.copies()])
                .toArray();
    }
}
