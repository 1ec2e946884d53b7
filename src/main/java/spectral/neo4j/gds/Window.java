package spectral.neo4j.gds;

import java.util.ArrayList;
import java.util.List;
import spectral.graph.Job;
import spectral.memory.LongArray;

/**
 * A range of a GDS graph's nodes, for reading the relationships whose lower end lies in it. GDS lists a directed
 * relationship at its source alone, so those are found among the nodes from {@code from} up to {@code sourcesEnd}.
 */
record Window(long from, long to, long sourcesEnd) {
    private static final long LEAST_RELATIONSHIPS = 1 << 16;
    // Each window may have to scan all later nodes, so it takes as much as the sample that it feeds can afford.
    private static final long RELATIONSHIPS_PER_NODE = 16;

    static Window all(CatalogGraph graph) {
        return new Window(0, graph.nodeCount(), graph.nodeCount());
    }

    /** Cuts the nodes into windows of about equal relationships, after one pass that counts them. */
    static List<Window> cut(Job job, Selection selection) {
        CatalogGraph graph = selection.graph();
        long nodes = graph.nodeCount();
        try (LongArray counts = job.arena().longs(nodes);
                LongArray lastSources = job.arena().longs(nodes)) {
            for (String type : selection.types()) {
                boolean undirected = graph.isUndirected(type);
                CatalogGraph.Adjacency adjacency = graph.adjacency(type, null, (source, target, weight) -> {
                    if (!undirected || source <= target) {
                        long lower = Math.min(source, target);
                        counts.set(lower, counts.get(lower) + 1);
                        lastSources.set(lower, Math.max(lastSources.get(lower), source));
                    }
                });
                for (long node = 0; node < nodes; node++) {
                    job.progress().stopIfCancelled();
                    adjacency.visit(node);
                }
            }
            return cut(counts, lastSources, Math.max(LEAST_RELATIONSHIPS, RELATIONSHIPS_PER_NODE * nodes));
        }
    }

    boolean contains(long node) {
        return node >= from && node < to;
    }

    private static List<Window> cut(LongArray counts, LongArray lastSources, long enough) {
        List<Window> windows = new ArrayList<>();
        for (long from = 0, to = 0; from < counts.length(); from = to) {
            long lastSource = 0;
            for (long size = 0; to < counts.length() && size < enough; to++) {
                size += counts.get(to);
                lastSource = Math.max(lastSource, lastSources.get(to));
            }
            windows.add(new Window(from, to, Math.max(to, lastSource + 1)));
        }
        return windows;
    }
}
