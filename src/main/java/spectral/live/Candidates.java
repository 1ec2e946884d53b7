package spectral.live;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/** The pairs of the {@link SampledEdges} that its sample is chosen from. They follow the graph only in {@link #publish}. */
interface Candidates {
    /**
     * Takes one candidate pair.
     *
     * @param leverage an estimate of its weight times its resistance
     * @param probability that it had of being a candidate
     * @param threshold uniform over all pairs, and below the probability for a candidate. It lasts, so that the sample changes little
     */
    record CandidatePair(double weight, double leverage, double probability, double threshold) {}

    /** Work on one candidate. */
    interface Visitor {
        void visit(long pair, CandidatePair candidate);
    }

    /** Learns what the sample has to look at again. */
    interface Listener {
        void pairChanged(long pair);

        void degreeChanged(int node);
    }

    /** A plain graph's own edges, or a pool of the pairs that share a group, large enough for samples at this rate. */
    static Candidates of(Job job, SampledEdges graph, CutResistances cuts, Listener listener, double rate, long seed) {
        return graph.kind().hasGroups()
                ? new PairCandidates(job, graph, cuts, listener, rate, seed)
                : new EdgeCandidates(job, graph, cuts, listener, seed);
    }

    /** The edge's weight or its part on a cut has changed. */
    void touch(int edge);

    void publish();

    /** An edge that was published as gone has left this place at its second end, and the last edge there has taken it. */
    default void refill(int secondEnd, int place) {}

    /** What the edge's leverage would be with this {@linkplain CutResistances part on a cut}, as things were last published. */
    double leverage(int edge, double cutPart);

    double degree(int node);

    @Nullable
    CandidatePair find(long pair);

    void forEach(Visitor visitor);

    void forEachPairAt(int node, LongConsumer pairs);
}
