package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongList;
import spectral.graph.EdgeList;

/** Part of a graph as it was read: edges on node numbers of its own, and the store's id for each number. */
public record EdgeShare(EdgeList edges, LongList nodeIds, long relationshipCount, long skippedCount) {}
