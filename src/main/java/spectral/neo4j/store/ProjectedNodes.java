package spectral.neo4j.store;

/** Nodes that a source keeps apart from the store, with properties of their own. The store may not have them. */
public interface ProjectedNodes {
    /** Where they are, as a message names it. */
    String origin();

    /** Whether their ids came from this store. Even so, a node may have been deleted since. */
    boolean haveStoreIds();

    /** Whether the source has this node, with or without relationships. */
    boolean contains(long nodeId);

    /** A numeric property of each of these nodes; NaN where a node lacks it. Any other property is an error. */
    double[] values(String property, long[] nodeIds);
}
