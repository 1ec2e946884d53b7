package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import java.util.function.IntToDoubleFunction;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.memory.Arena;
import spectral.memory.IntArray;

/**
 * The sampler's index of the snapshot that it has followed last. It gives each edge a number that lasts, for the
 * estimates that the sampler keeps. An edge joins two <em>ends</em>. In a plain graph those are the nodes. With a
 * similarity the edges are memberships, and node u is the end 2u as a member and 2u + 1 as a group. It serves one
 * thread, and lives in the given arena.
 */
final class SampledEdges {
    private final ChangingGraph.Kind kind;
    private final Adjacency edges;
    // An edge that has lost its last relationship weighs 0, until its follower has heard of that.
    private final CompactDoubles weights;

    private final IntArray sizes;
    private final Worklist changed;
    // By end: the sum of its weights, or for a member that of their squares.
    private final RunningSums sums;

    private long edgeCount;

    private long changes;

    public SampledEdges(Arena arena, ChangingGraph.Kind kind) {
        this.kind = kind;
        edges = new Adjacency(arena);
        weights = new CompactDoubles(arena);
        sizes = arena.ints(0);
        changed = new Worklist(arena);
        sums = new RunningSums(arena);
    }

    /** The two ends of an edge of the snapshots. */
    public long pairOf(int first, int second) {
        return kind.endsOf(Pairs.of(first, second));
    }

    public long edgeCount() {
        return edgeCount;
    }

    public long changes() {
        return changes;
    }

    /** Above every node that has ever had an edge. */
    public int nodeCount() {
        return edges.nodeCount() == 0 ? 0 : (edges.nodeCount() - 1) / kind.endsPerNode() + 1;
    }

    ChangingGraph.Kind kind() {
        return kind;
    }

    /** A running sum, good to nine digits: a plain node's degree, or a member's squared length. */
    double sumOfEnd(int end) {
        return sums.get(end);
    }

    /** A member's Euclidean length. Where its squares leave the range of a double, it is added up afresh. */
    double length(int end) {
        if (sums.get(end) > 1e-290 && sums.get(end) < 1e290) {
            return Math.sqrt(sums.get(end));
        }
        double[] length = {0};
        edges.forEachAt(end, (edge, other) -> length[0] = Math.hypot(length[0], weights.get(edge)));
        return length[0];
    }

    /** Only for reading. */
    public Adjacency edges() {
        return edges;
    }

    public double weight(int edge) {
        return weights.get(edge);
    }

    /** The number of edges at an end. */
    public int size(int end) {
        return end < sizes.length() ? sizes.get(end) : 0;
    }

    double sumAt(int end, IntToDoubleFunction ofEdge) {
        double[] sum = {0};
        edges.forEachAt(end, (edge, other) -> sum[0] += ofEdge.applyAsDouble(edge));
        return sum[0];
    }

    /** The edges whose weights have changed since {@link #forgetChanges}. */
    public Worklist changed() {
        return changed;
    }

    /** Removes the edges that weigh 0, once the candidates have published that. */
    public void forgetChanges(Job job, Candidates candidates) {
        changed.drain(job, edge -> {
            if (weights.get(edge) == 0) {
                int end = second(edges.pair(edge));
                int place = edges.placeAtSecond(edge);
                edges.remove(edge);
                candidates.refill(end, place);
            }
        });
    }

    /** A weight of 0 stands for absent. */
    public void set(long pair, double weight) {
        int edge = edges.find(pair);
        double before = edge == Adjacency.NONE ? 0 : weights.get(edge);
        if (weight == before) {
            return;
        }
        changes++;
        if (edge == Adjacency.NONE) {
            edge = edges.add(pair);
            sizes.growTo(edges.nodeCount());
        }
        changed.add(edge);
        weights.set(edge, weight);
        if ((before > 0) != (weight > 0)) {
            count(pair, before > 0 ? -1 : 1);
        }
        addToSum(first(pair), before, weight);
        if (!kind.hasGroups()) {
            addToSum(second(pair), before, weight);
        }
    }

    private void addToSum(int end, double before, double after) {
        sums.add(end, term(after) - term(before));
        if (sums.needsRecount(end)) {
            sums.set(end, sumAt(end, edge -> term(weights.get(edge))));
        }
    }

    private double term(double weight) {
        return kind.hasGroups() ? weight * weight : weight;
    }

    private void count(long pair, int change) {
        int before = sizes.get(second(pair));
        sizes.set(first(pair), sizes.get(first(pair)) + change);
        sizes.set(second(pair), before + change);
        edgeCount += change;
    }
}
