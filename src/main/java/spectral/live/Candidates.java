package spectral.live;

import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The pairs of the {@link SampledEdges} that its sample is chosen from. They follow the graph only in {@link #publish}. */
interface Candidates {
    /**
     * Takes one candidate pair.
     *
     * @param leverage an estimate of its weight times its resistance
     * @param probability that it had of being a candidate
     * @param threshold uniform over all pairs, and below the probability for a candidate. It lasts, so that the sample changes little
     */
    record Candidate(double weight, double leverage, double probability, double threshold) {}

    /** Work on one candidate. */
    interface Visitor {
        void visit(long pair, Candidate candidate);
    }

    /** Learns what the sample has to look at again. */
    interface Listener {
        void pairChanged(long pair);

        void degreeChanged(int node);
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
    Candidate find(long pair);

    void forEach(Visitor visitor);

    void forEachPairAt(int node, LongConsumer pairs);
}
