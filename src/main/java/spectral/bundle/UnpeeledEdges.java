package spectral.bundle;

import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.WeightOrder;
import spectral.memory.IntArray;

/**
 * The edges of a graph that are neither kept nor dropped yet. They are offered to a spanner heaviest first, so the path that
 * spans an edge has none under 4/5 of its weight.
 */
final class UnpeeledEdges implements AutoCloseable {
    // Leaves of a rank its exponent and two more bits.
    private static final int FINE_RANK_BITS = 21;

    private final Job job;
    private final int nodeCount;
    private final EdgeList heavyFirst;
    private final IntArray edges;
    private int size;
    private double factor = 1;

    UnpeeledEdges(Job job, int nodeCount, EdgeList heavyFirst) {
        this.job = job;
        this.nodeCount = nodeCount;
        this.heavyFirst = heavyFirst;
        size = (int) heavyFirst.size();
        edges = job.arena().ints(size);
        for (int edge = 0; edge < size; edge++) {
            edges.set(edge, edge);
        }
    }

    /** In the job's arena. */
    static EdgeList heavyFirst(Job job, Graph graph, long seed) {
        int count = EdgeOrder.requireCountable(graph.edgeCount());
        WeightOrder weights = new WeightOrder(graph);
        EdgeList heavyFirst = new EdgeList(job.arena(), count);
        try (IntArray order = EdgeOrder.heavyFirst(
                job,
                count,
                edge -> (int) (weights.rank(graph.weights().get(edge)) >>> FINE_RANK_BITS),
                edge -> Hashing.hash(seed, edge))) {
            for (int at = 0; at < count; at++) {
                job.tick(at);
                int edge = order.get(at);
                heavyFirst.add(
                        graph.source(edge),
                        graph.targets().get(edge),
                        graph.weights().get(edge));
            }
        }
        return heavyFirst;
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Moves so many spanners to {@code kept}. A fraction moves part of one, so that any size can be met. */
    void peelSpanners(double spanners, long seed, EdgeList kept) {
        for (int peeled = 0; peeled < spanners && size > 0; peeled++) {
            peel(spanners - peeled, Hashing.hash(seed, peeled), kept);
        }
    }

    /** At four times the weight. */
    void keepAQuarter(long seed) {
        int left = 0;
        for (int at = 0; at < size; at++) {
            job.tick(at);
            if (Hashing.uniform(seed, edges.get(at)) < 0.25) {
                edges.set(left++, edges.get(at));
            }
        }
        size = left;
        factor *= 4;
    }

    @Override
    public void close() {
        edges.close();
    }

    private void peel(double share, long seed, EdgeList kept) {
        try (Job scope = job.scope()) {
            Spanner spanner = new Spanner(scope.arena(), nodeCount, node -> Hashing.hash(seed, ~node));
            int left = 0;
            for (int at = 0; at < size; at++) {
                job.tick(at);
                int edge = edges.get(at);
                int source = heavyFirst.source(edge);
                int target = heavyFirst.target(edge);
                if (!spanner.spans(source, target)) {
                    spanner.add(source, target, Spanner.Departures.IGNORED);
                    if (Hashing.uniform(seed, edge) < share) {
                        kept.add(source, target, factor * heavyFirst.weight(edge));
                        continue;
                    }
                }
                edges.set(left++, edge);
            }
            size = left;
        }
    }
}
