package spectral.neo4j.store;

import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;

/** Nodes that a source keeps apart from the store, with properties of their own. The store may not have them. */
public interface ProjectedNodes {
    /** As GDS marks a node that lacks an integer property. */
    @Internal
    long NO_INTEGER = Long.MIN_VALUE;

    /** Where they are, as a message names it. */
    String origin();

    /** Whether their ids came from this store. Even so, a node may have been deleted since. */
    boolean haveStoreIds();

    /** When they were taken from the store, in milliseconds since 1970. */
    @Internal
    default long projectedAtMillis() {
        return Long.MAX_VALUE;
    }

    /** Whether the source has this node, with or without relationships. */
    boolean contains(long nodeId);

    /** A numeric property of each of these nodes; NaN where a node lacks it. Any other property is an error. */
    double[] values(String property, long[] nodeIds);

    /** The same, exactly, for a property that holds integers. Null for any other. */
    @Internal
    default long @Nullable [] integers(String property, long[] nodeIds) {
        return null;
    }

    /** The whole numbers that any of the source's nodes has in this property. */
    @Internal
    default LongStream allIntegers(String property) {
        return LongStream.empty();
    }

    /** The labels that the source gives its nodes. */
    @Internal
    default Set<String> knownLabels() {
        return Set.of();
    }

    /** By node id, for some of the {@link #knownLabels}. */
    @Internal
    default LongPredicate hasAnyLabel(List<String> labels) {
        return id -> false;
    }

    /** For a property that holds lists of integers: each node's, which is empty where it has none. Null for any other. */
    @Internal
    default long @Nullable [][] integerLists(String property, long[] nodeIds) {
        return null;
    }
}
