package spectral.bundle;

import java.util.function.IntToLongFunction;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.IntArray;
import spectral.memory.LongMap;

/**
 * Numbered edges with each node's list of them. The nodes are numbered afresh, so that a few edges of a large graph take
 * little room: 16 bytes an edge and 8 a node, in the job's arena.
 */
final class Incidence {
    private final IntArray ends;
    private final IntArray names;
    private final IntArray rowStarts;
    private final IntArray rows;

    /** {@code pairs} gives each edge's ends as {@link spectral.graph.Pairs#of} packs them. */
    Incidence(Job job, int edgeCount, IntToLongFunction pairs) {
        ends = job.arena().ints(2L * edgeCount);
        try (LongMap numbers = new LongMap(job.arena())) {
            for (int edge = 0; edge < edgeCount; edge++) {
                job.tick(edge);
                long pair = pairs.applyAsLong(edge);
                ends.set(2L * edge, number(numbers, Pairs.first(pair)));
                ends.set(2L * edge + 1, number(numbers, Pairs.second(pair)));
            }
            names = job.arena().ints(numbers.size());
            numbers.forEach((name, node) -> names.set(node, (int) name));
        }
        rowStarts = job.arena().ints(nodeCount() + 1L);
        rows = job.arena().ints(ends.length());
        fillRows(job);
    }

    int nodeCount() {
        return (int) names.length();
    }

    int edgeCount() {
        return (int) (ends.length() / 2);
    }

    /** The number that the node came with. */
    int name(int node) {
        return names.get(node);
    }

    int source(int edge) {
        return ends.get(2L * edge);
    }

    int target(int edge) {
        return ends.get(2L * edge + 1);
    }

    int rowStart(int node) {
        return rowStarts.get(node);
    }

    int rowEnd(int node) {
        return rowStarts.get(node + 1L);
    }

    /** A row lists its edges by rising number. */
    int edgeAt(int position) {
        return rows.get(position);
    }

    private static int number(LongMap numbers, int name) {
        long known = numbers.get(name);
        if (known != LongMap.ABSENT) {
            return (int) known;
        }
        numbers.put(name, numbers.size());
        return (int) numbers.size() - 1;
    }

    private void fillRows(Job job) {
        for (long end = 0; end < ends.length(); end++) {
            job.tick(end);
            rowStarts.set(ends.get(end), rowStarts.get(ends.get(end)) + 1);
        }
        for (int node = 1; node <= nodeCount(); node++) {
            rowStarts.set(node, rowStarts.get(node) + rowStarts.get(node - 1));
        }
        for (long end = ends.length() - 1; end >= 0; end--) {
            job.tick(end);
            int position = rowStarts.get(ends.get(end)) - 1;
            rowStarts.set(ends.get(end), position);
            rows.set(position, (int) (end / 2));
        }
    }
}
