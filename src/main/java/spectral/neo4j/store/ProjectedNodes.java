package spectral.neo4j.store;

import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.neo4j.values.storable.Value;

/** Nodes that a source keeps apart from the store, with properties of their own. The store may not have them. */
public interface ProjectedNodes {
    /** As GDS marks a node that lacks an integer property. */
    long NO_INTEGER = Long.MIN_VALUE;

    /** Where they are, as a message names it. */
    String origin();

    /** Whether their ids came from this store. Even so, a node may have been deleted since. */
    boolean haveStoreIds();

    /** When they were taken from the store, in milliseconds since 1970. */
    long projectedAtMillis();

    /** Whether the source has this node, with or without relationships. */
    boolean contains(long nodeId);

    LongStream ids();

    void requireProperty(String property);

    /** By id: a number, a list of integers or no value. A property of any other type is an error. */
    LongFunction<Value> values(String property);

    /** The labels that the source gives its nodes. */
    Set<String> knownLabels();

    /** By node id, for some of the {@link #knownLabels}. */
    LongPredicate hasAnyLabel(List<String> labels);
}
