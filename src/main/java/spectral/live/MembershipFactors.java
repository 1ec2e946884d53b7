package spectral.live;

import static spectral.graph.Pairs.first;
import static spectral.graph.Pairs.second;

import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.operator.Cooccurrence;
import spectral.operator.Similarity;

/**
 * Each membership's factor, such that a pair weighs the sum of its members' products, and its <em>share</em>, which is
 * what it adds to its member's degree. What would touch a whole group or hub is held still until it has moved by 3%: a
 * group's total, Newman's divisor and a member's length. It lives in the job's arena.
 */
final class MembershipFactors {
    private static final double TOLERANCE = 0.03;
    // Below this share of a total, what the others have is lost in its rounding.
    private static final double LEAST_REST = 1e-6;

    private final Job job;
    private final SampledEdges graph;

    private final IntToDoubleFunction publishedFactors;
    private final CompactDoubles shares;
    // By end: a group's sum of factors, and what any end's weights are multiplied by.
    private final RunningSums sums;
    private final DoubleArray scales;
    // By group: its total when all shares were last set, and how far that may move.
    private final DoubleArray sharedTotals;
    private final DoubleArray slacks;
    private final Worklist ends;

    /** Learns how a membership's share has moved. */
    interface Shares {
        void changed(int membership, double change);
    }

    /** {@code publishedFactors} gives each factor as it was after the last update. */
    MembershipFactors(Job job, SampledEdges graph, IntToDoubleFunction publishedFactors) {
        this.job = job;
        this.graph = graph;

        this.publishedFactors = publishedFactors;
        shares = new CompactDoubles(job.arena());
        sums = new RunningSums(job.arena());
        scales = job.arena().doubles(0);
        sharedTotals = job.arena().doubles(0);
        slacks = job.arena().doubles(0);
        ends = new Worklist(job.arena());
    }

    double factor(int membership) {
        long pair = graph.edges().pair(membership);
        return CompactDoubles.round(graph.weight(membership) * scales.get(first(pair)) * scales.get(second(pair)));
    }

    double share(int membership) {
        return shares.get(membership);
    }

    /** Follows these memberships, and adds all others that change with them. */
    void update(Worklist memberships, Shares listener) {
        List.of(sharedTotals, slacks).forEach(array -> array.growTo(graph.nodeCount()));
        scales.growTo(graph.edges().nodeCount());
        memberships.forEach(job, membership -> {
            long pair = graph.edges().pair(membership);

            ends.add(first(pair));
            ends.add(second(pair));
        });
        ends.drain(job, end -> rescale(end, memberships));
        memberships.forEach(job, this::refactor);
        ends.drain(job, end -> recountIfMoved(end, memberships));
        memberships.forEach(job, membership -> {
            double factor = factor(membership);
            double others = factor == 0 ? 0 : others(membership, factor);
            double share = factor * others;
            if (others > 0 && !isNormal(share)) {
                throw Cooccurrence.outOfRange();
            }
            listener.changed(membership, share - shares.get(membership));
            shares.set(membership, share);
        });
    }

    private void rescale(int end, Worklist memberships) {
        boolean isGroup = end % 2 == 1;
        Similarity similarity = Objects.requireNonNull(graph.kind().similarity());
        double scale = graph.size(end) == 0
                ? 1
                : 1
                        / (isGroup
                                ? similarity.groupDivisor(graph.size(end))
                                : similarity.memberDivisor(() -> graph.length(end)));
        // A group's scale enters a pair's weight twice.
        if (!(Math.abs(scales.get(end) / scale - 1) <= (isGroup ? TOLERANCE / 2 : TOLERANCE))) {
            scales.set(end, scale);
            graph.edges().forEachAt(end, (membership, other) -> memberships.add(membership));
        }
    }

    private void refactor(int membership) {
        long pair = graph.edges().pair(membership);
        double factor = factor(membership);
        if (graph.weight(membership) > 0 && !isNormal(factor)) {
            throw Cooccurrence.outOfRange();
        }
        sums.add(second(pair), factor - publishedFactors.applyAsDouble(membership));
        ends.add(second(pair));
    }

    private void recountIfMoved(int end, Worklist memberships) {
        int group = end / 2;
        if (graph.size(end) * TOLERANCE > 1
                && Math.abs(sums.get(end) - sharedTotals.get(group)) < slacks.get(group)
                && !sums.needsRecount(end)) {
            return;
        }
        double[] largest = {0};
        sums.set(end, 0);
        graph.edges().forEachAt(end, (membership, other) -> {
            memberships.add(membership);
            double factor = factor(membership);
            sums.add(end, factor);
            largest[0] = Math.max(largest[0], factor);
        });
        sharedTotals.set(group, sums.get(end));
        slacks.set(group, TOLERANCE * (sums.get(end) - largest[0]));
    }

    private double others(int membership, double factor) {
        int end = second(graph.edges().pair(membership));
        double rest = sums.get(end) - factor;
        return rest > LEAST_REST * sums.get(end)
                ? rest
                : graph.sumAt(end, other -> other == membership ? 0 : factor(other));
    }

    private static boolean isNormal(double value) {
        return value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE;
    }
}
