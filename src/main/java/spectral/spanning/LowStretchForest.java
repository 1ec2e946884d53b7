package spectral.spanning;

import it.unimi.dsi.fastutil.doubles.DoubleHeapIndirectPriorityQueue;
import java.util.Arrays;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.memory.LongArray;

/**
 * A spanning forest over which the average edge has a short path, where an edge's length is 1/weight.
 *
 * <p>The scheme is Alon, Karp, Peleg and West's: cut the graph into balls, keep each ball's shortest-path tree, contract
 * the balls and repeat. Balls are grown by Miller, Peng and Xu's race from random head starts. Here each cluster takes
 * its scale from its own shortest edge, so that O(log n) rounds do at any spread of weights; for that variant the
 * stretch is measured, not proved. It takes O(m log² n) time, and 32 bytes an edge until it returns.
 */
public final class LowStretchForest {
    private static final long NO_EDGE = -1;
    // A mean head start, and the longest edge over which a cluster may be won, in its shortest edges.
    private static final double HEAD_START = 3;
    private static final double LONGEST_ENTRY = 3.1;

    private final Job job;
    private final EdgeList crossing;
    private final long[] firstEnds;
    private final LongArray nextEnds;
    private final EdgeList chosen;
    // A cluster is named by its centre, and the arrays below are indexed by it.
    private final int[] centres;
    private final double[] shortest;
    private final double[] arrivals;
    private final long[] entries;
    private RootedForest forest;

    private LowStretchForest(Job job, Graph graph) {
        this.job = job;
        int nodes = graph.nodeCount();
        crossing = new EdgeList(job.arena(), graph.edgeCount());
        graph.forEachEdge(job, crossing::add);
        firstEnds = new long[nodes];
        nextEnds = job.arena().longs(2 * graph.edgeCount());
        chosen = new EdgeList(job.arena(), nodes);
        centres = new int[nodes];
        Arrays.setAll(centres, node -> node);
        shortest = new double[nodes];
        arrivals = new double[nodes];
        entries = new long[nodes];
        forest = new RootedForest(nodes, chosen, node -> true);
    }

    public static RootedForest of(Job job, Graph graph, long seed) {
        try (Job scratch = job.scope()) {
            LowStretchForest search = new LowStretchForest(scratch, graph);
            for (int round = 0; search.listCrossingEdges() > 0; round++) {
                search.drawHeadStarts(Hashing.hash(seed, round));
                search.race();
                search.contract();
            }
            return search.forest;
        }
    }

    /** Drops the edges inside clusters, and links the ends of the others by cluster. Returns how many are left. */
    private long listCrossingEdges() {
        Arrays.fill(firstEnds, NO_EDGE);
        Arrays.fill(shortest, Double.POSITIVE_INFINITY);
        long kept = 0;
        for (long edge = 0; edge < crossing.size(); edge++) {
            job.tick(edge);
            if (clusterAt(2 * edge) != clusterAt(2 * edge + 1)) {
                crossing.set(kept, crossing.source(edge), crossing.target(edge), crossing.weight(edge));
                link(2 * kept);
                link(2 * kept + 1);
                kept++;
            }
        }
        crossing.truncate(kept);
        return kept;
    }

    private void link(long end) {
        int cluster = clusterAt(end);
        nextEnds.set(end, firstEnds[cluster]);
        firstEnds[cluster] = end;
        shortest[cluster] = Math.min(shortest[cluster], length(end / 2));
    }

    /** A cluster whose nearest neighbour has a far finer scale could not win it, so it waits to be won. */
    private void drawHeadStarts(long seed) {
        for (int cluster = 0; cluster < centres.length; cluster++) {
            job.tick(cluster);
            arrivals[cluster] = HEAD_START * shortest[cluster] * Math.log(1 - Hashing.uniform(seed, cluster));
            entries[cluster] = NO_EDGE;
            for (long end = firstEnds[cluster]; end != NO_EDGE; end = nextEnds.get(end)) {
                if (isShorter(length(end / 2), 1.001 * shortest[cluster]) && !mayEnter(end ^ 1)) {
                    arrivals[cluster] = Double.MAX_VALUE;
                }
            }
        }
    }

    /** Dijkstra's search from all clusters at once. */
    private void race() {
        DoubleHeapIndirectPriorityQueue waiting = new DoubleHeapIndirectPriorityQueue(arrivals);
        for (int cluster = 0; cluster < centres.length; cluster++) {
            if (firstEnds[cluster] != NO_EDGE) {
                waiting.enqueue(cluster);
            }
        }
        while (!waiting.isEmpty()) {
            int cluster = waiting.dequeue();
            for (long end = firstEnds[cluster]; end != NO_EDGE; end = nextEnds.get(end)) {
                job.tick(end / 2);
                int other = clusterAt(end ^ 1);
                double arrival = arrivals[cluster] + length(end / 2);
                if (isShorter(arrival, arrivals[other]) && waiting.contains(other) && mayEnter(end ^ 1)) {
                    arrivals[other] = arrival;
                    entries[other] = end / 2;
                    waiting.changed(other);
                }
            }
        }
    }

    private void contract() {
        for (long edge : entries) {
            if (edge != NO_EDGE) {
                chosen.add(crossing.source(edge), crossing.target(edge), crossing.weight(edge));
            }
        }
        forest = new RootedForest(centres.length, chosen, node -> centres[node] == node && entries[node] == NO_EDGE);
        for (int position = 0; position < centres.length; position++) {
            int node = forest.nodeInOrder(position);
            centres[node] = forest.parent(node) == node ? node : centres[forest.parent(node)];
        }
    }

    private boolean mayEnter(long end) {
        return length(end / 2) <= LONGEST_ENTRY * shortest[clusterAt(end)];
    }

    /** From centre to centre. */
    private double length(long edge) {
        return forest.depth(crossing.source(edge)) + 1 / crossing.weight(edge) + forest.depth(crossing.target(edge));
    }

    private int clusterAt(long end) {
        return centres[end % 2 == 0 ? crossing.source(end / 2) : crossing.target(end / 2)];
    }

    /** Lengths that differ only by rounding tie, so that the graph's scale changes no choice. */
    private static boolean isShorter(double length, double than) {
        return length < than - 1e-9 * Math.abs(than);
    }
}
