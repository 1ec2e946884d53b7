package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Hashing;
import spectral.graph.Job;

/** In a plain graph every edge is a candidate. */
final class EdgeCandidates implements Candidates {
    private final Job job;
    private final SampledEdges graph;
    private final CutResistances cuts;
    private final Listener listener;
    private final long seed;
    private final CompactDoubles weights;
    private final NodeResistances nodes;

    EdgeCandidates(Job job, SampledEdges graph, CutResistances cuts, Listener listener, long seed) {
        this.job = job;
        this.graph = graph;
        this.cuts = cuts;
        this.listener = listener;
        this.seed = seed;
        weights = new CompactDoubles(job.arena());
        nodes = new NodeResistances(job.arena());
    }

    @Override
    public void touch(int edge) {
        long pair = graph.edges().pair(edge);
        double change = graph.weight(edge) - weights.get(edge);
        weights.set(edge, graph.weight(edge));
        nodes.add(first(pair), change);
        nodes.add(second(pair), change);
        listener.pairChanged(pair);
    }

    @Override
    public void publish() {
        nodes.publish(job, graph::sumOfEnd, listener, node -> forEachPairAt(node, listener::pairChanged));
    }

    @Override
    public double leverage(int edge, double cutPart) {
        long pair = graph.edges().pair(edge);
        return CutResistances.leverage(
                weights.get(edge), nodes.resistance(first(pair)) + nodes.resistance(second(pair)), cutPart);
    }

    @Override
    public double degree(int node) {
        return nodes.degree(node);
    }

    @Override
    public @Nullable CandidatePair find(long pair) {
        int edge = graph.edges().find(pair);
        return edge == Adjacency.NONE || weights.get(edge) == 0 ? null : candidate(edge, pair);
    }

    @Override
    public void forEach(Visitor visitor) {
        for (int edge = 0; edge < graph.edges().numberLimit(); edge++) {
            job.tick(edge);
            if (weights.get(edge) > 0) {
                long pair = graph.edges().pair(edge);
                visitor.visit(pair, candidate(edge, pair));
            }
        }
    }

    @Override
    public void forEachPairAt(int node, LongConsumer pairs) {
        graph.edges()
                .forEachAt(node, (edge, other) -> pairs.accept(graph.edges().pair(edge)));
    }

    private CandidatePair candidate(int edge, long pair) {
        return new CandidatePair(weights.get(edge), leverage(edge, cuts.part(edge)), 1, Hashing.uniform(seed, pair));
    }
}
