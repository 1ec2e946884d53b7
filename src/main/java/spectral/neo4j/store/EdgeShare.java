package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.LongPredicate;
import java.util.function.LongToIntFunction;
import spectral.graph.EdgeList;

/** Part of a graph as it was read: edges on node numbers of its own, and the source's id for each number. */
public record EdgeShare(EdgeList edges, LongList nodeIds, long relationshipCount, long skippedCount) {
    /** Drops the edges at these nodes, and the nodes that are then left with none. It uses up this share. */
    EdgeShare without(LongPredicate leftOut) {
        if (nodeIds.longStream().noneMatch(leftOut)) {
            return this;
        }
        Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
        LongList ids = new LongArrayList();
        LongToIntFunction numbering = id -> {
            ids.add(id);
            return ids.size() - 1;
        };
        long kept = 0;
        for (long edge = 0; edge < edges.size(); edge++) {
            long source = nodeIds.getLong(edges.source(edge));
            long target = nodeIds.getLong(edges.target(edge));
            if (!leftOut.test(source) && !leftOut.test(target)) {
                edges.set(
                        kept++,
                        numbers.computeIfAbsent(source, numbering),
                        numbers.computeIfAbsent(target, numbering),
                        edges.weight(edge));
            }
        }
        edges.truncate(kept);
        return new EdgeShare(edges, ids, relationshipCount, skippedCount);
    }
}
