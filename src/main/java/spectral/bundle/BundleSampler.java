package spectral.bundle;

import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.graph.WeightOrder;
import spectral.memory.IntArray;
import spectral.sparsify.DegreeMatching;
import spectral.sparsify.ForestRepair;
import spectral.sparsify.Sampler;

/**
 * Peels spanners off a graph and keeps them, keeps a quarter of the rest at four times the weight, and repeats on that
 * quarter. Edges are offered heaviest first, so the path that spans an edge has none under 4/5 of its weight.
 */
final class BundleSampler implements Sampler {
    // Only the first guess of the search, which the certificate corrects.
    private static final double SPANNERS_PER_RATE = 0.6;

    // Leaves of a rank its exponent and two more bits.
    private static final int FINE_RANK_BITS = 21;

    private final Graph graph;
    private final SpanningForest forest;
    private final EdgeList heavyFirst;

    /** The ordered edges live in the job's arena. */
    BundleSampler(Job job, Graph graph, SpanningForest forest, long seed) {
        this.graph = graph;
        this.forest = forest;
        int count = EdgeOrder.requireCountable(graph.edgeCount());
        WeightOrder weights = new WeightOrder(graph);
        long orderSeed = Hashing.derive(seed, "order");
        heavyFirst = new EdgeList(job.arena(), count);
        try (IntArray order = EdgeOrder.heavyFirst(
                job,
                count,
                edge -> (int) (weights.rank(graph.weights().get(edge)) >>> FINE_RANK_BITS),
                edge -> Hashing.hash(orderSeed, edge))) {
            for (int at = 0; at < count; at++) {
                job.tick(at);
                int edge = order.get(at);
                heavyFirst.add(
                        graph.source(edge),
                        graph.targets().get(edge),
                        graph.weights().get(edge));
            }
        }
    }

    @Override
    public Graph draw(Job job, double rate, long seed) {
        EdgeList kept = new EdgeList(job.arena());
        try (Job scratch = job.scope()) {
            Rest rest = new Rest(scratch);
            double spanners = SPANNERS_PER_RATE * rate;
            for (int round = 0; rest.size > 0; round++) {
                long roundSeed = Hashing.hash(seed, round);
                for (int peeled = 0; peeled < spanners && rest.size > 0; peeled++) {
                    rest.peel(spanners - peeled, Hashing.hash(roundSeed, peeled), kept);
                }
                rest.keepAQuarter(Hashing.derive(roundSeed, "quarter"));
            }
        }
        ForestRepair.reconnect(job, graph.nodeCount(), forest, List.of(kept), kept);
        matchDegrees(job, kept, graph.degrees());
        return GraphBuilder.like(job, graph, List.of(kept));
    }

    /** The first bundle is reweighed too, as many nodes have too few sampled edges to make up for those dropped. */
    static void matchDegrees(Job job, EdgeList kept, double[] degrees) {
        try (EdgeList none = new EdgeList(job.arena())) {
            DegreeMatching.match(job, none, kept, degrees);
        }
    }

    /** The edges that are neither kept nor dropped yet, still in order. */
    private final class Rest {
        private final Job job;
        private final IntArray edges;
        private int size = (int) heavyFirst.size();
        private double factor = 1;

        Rest(Job job) {
            this.job = job;
            edges = job.arena().ints(size);
            for (int edge = 0; edge < size; edge++) {
                edges.set(edge, edge);
            }
        }

        /** Moves a spanner to {@code kept}. A share below 1 moves only part of it, so that any size can be met. */
        void peel(double share, long seed, EdgeList kept) {
            try (Job scope = job.scope()) {
                Spanner spanner = new Spanner(scope.arena(), graph.nodeCount(), node -> Hashing.hash(seed, ~node));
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
    }
}
