package spectral.neo4j.store;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.operator.Memberships;
import spectral.operator.WithEquivalent;

/**
 * A graph as it was read, of any kind, with the counts of its scan.
 *
 * @param nodeIds each node's id in its source, in ascending order; with directions, those of {@link SplitNodes}
 * @param loops the true weight of each node's self-loop, if the call reads those; otherwise empty
 * @param memberships null unless it is a co-occurrence graph and the call reads its groups
 * @param membershipIds of the nodes of the memberships, members and groups together, in ascending order
 */
public record ProjectedGraph(
        WithEquivalent operator,
        long[] nodeIds,
        long relationshipCount,
        long skippedCount,
        double[] loops,
        @Nullable Memberships memberships,
        long[] membershipIds) {
    static ProjectedGraph of(WithEquivalent operator, long[] nodeIds, List<EdgeShare> shares) {
        return new ProjectedGraph(
                operator,
                nodeIds,
                shares.stream().mapToLong(EdgeShare::relationshipCount).sum(),
                shares.stream().mapToLong(EdgeShare::skippedCount).sum(),
                new double[0],
                null,
                new long[0]);
    }

    /** The id of each of the operator's nodes. */
    public long[] operatorIds() {
        return IntStream.range(0, operator.nodeCount())
                .mapToLong(node -> nodeIds[node / operator.copies()])
                .toArray();
    }

    /** With further nodes that the operator does not have. The ids are then no longer in order. */
    public ProjectedGraph withNodesAppended(long[] ids) {
        return new ProjectedGraph(
                operator,
                LongStream.concat(LongStream.of(nodeIds), LongStream.of(ids)).toArray(),
                relationshipCount,
                skippedCount,
                loops,
                memberships,
                membershipIds);
    }

    /** For one of the calls that share this. */
    public ProjectedGraph forAnotherThread() {
        return new ProjectedGraph(
                (WithEquivalent) operator.forAnotherThread(),
                nodeIds,
                relationshipCount,
                skippedCount,
                loops,
                memberships,
                membershipIds);
    }

    ProjectedGraph withLoops(double[] weights) {
        return new ProjectedGraph(
                operator, nodeIds, relationshipCount, skippedCount, weights, memberships, membershipIds);
    }

    ProjectedGraph withMemberships(Memberships read, long[] ids) {
        return new ProjectedGraph(operator, nodeIds, relationshipCount, skippedCount, loops, read, ids);
    }
}
