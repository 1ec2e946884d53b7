package spectral.live;

import java.util.Objects;
import spectral.api.Internal;
import spectral.cooccurrence.Similarity;
import spectral.operator.Neighbourhoods;

/** The ties at single nodes of a {@link HeldGraph}, read in place, with their true weights. */
@Internal
public record HeldTies(HeldGraph graph) {
    /** Of a degree, and of a weight that is divided by lengths, which rest on running sums. */
    public static final double RELATIVE_ERROR = 1e-8;

    /** Whether {@link #degree} and {@link #largestDegree} can be asked. */
    public boolean knowsDegrees() {
        return graph.kind().similarity() == null;
    }

    public double degree(int node) {
        return graph.sumOfEnd(node);
    }

    /** An upper bound. */
    public double largestDegree() {
        return graph.largestDegree();
    }

    public long edgeCount() {
        return graph.edgeCount();
    }

    /** How many visits {@link #forEachNeighbour} makes. */
    public long work(int node) {
        return knowsDegrees()
                ? graph.size(node)
                : (long) graph.sumAt(
                        2 * node,
                        membership -> graph.size(Adjacency.second(graph.edges().pair(membership))));
    }

    /** A neighbour comes once for each shared group, with that part of its weight. */
    public void forEachNeighbour(int node, Neighbourhoods.Visitor visitor) {
        if (knowsDegrees()) {
            forEachAt(node, visitor);
            return;
        }
        forEachAt(2 * node, (group, own) -> {
            double divisor = Math.pow(similarity().groupDivisor(graph.size(group)), 2);
            double factor = own / length(2 * node) / divisor;
            forEachAt(group, (member, theirs) -> {
                if (member != 2 * node) {
                    visitor.visit(member / 2, factor * (theirs / length(member)));
                }
            });
        });
    }

    private double length(int member) {
        return similarity().memberDivisor(() -> graph.length(member));
    }

    private Similarity similarity() {
        return Objects.requireNonNull(graph.kind().similarity());
    }

    private void forEachAt(int end, Neighbourhoods.Visitor visitor) {
        graph.edges().forEachAt(end, (edge, other) -> {
            if (graph.weight(edge) > 0) {
                visitor.visit(other, graph.weight(edge));
            }
        });
    }
}
