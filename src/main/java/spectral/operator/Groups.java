package spectral.operator;

import java.util.Arrays;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.Block;
import spectral.linalg.Form;
import spectral.linalg.Grounding;
import spectral.linalg.RowMatrix;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * Each group's members, with their weights in its star. The heaviest comes first and is its <em>leader</em>. Sums leave
 * the leader out, so that nothing cancels when it holds nearly all of the weight. It takes 12 bytes a membership, in the
 * job's arena.
 */
final class Groups {
    private final long[] starts;
    private final IntArray members;
    private final DoubleArray weights;
    private final double[] totals;
    private final double[] followerTotals;
    private final RowMatrix rows;
    private final Form toMeans;

    Groups(Job job, Graph stars, int memberCount) {
        int count = stars.nodeCount() - memberCount;
        starts = new long[count + 1];
        members = job.arena().ints(stars.edgeCount());
        weights = job.arena().doubles(stars.edgeCount());
        totals = new double[count];
        followerTotals = new double[count];
        stars.forEachEdge(job, (member, star, weight) -> starts[star - memberCount + 1]++);
        for (int group = 0; group < count; group++) {
            starts[group + 1] += starts[group];
        }
        long[] next = starts.clone();
        stars.forEachEdge(
                job, (member, star, weight) -> add(star - memberCount, next[star - memberCount]++, member, weight));
        Arrays.setAll(totals, group -> followerTotals[group] + weights.get(starts[group]));
        rows = new RowMatrix(memberCount, starts, members, weights);
        double[] inverseTotals = new double[stars.nodeCount()];
        Arrays.setAll(inverseTotals, centre -> centre < memberCount ? 0 : 1 / totals[centre - memberCount]);
        toMeans = new Form(-1, inverseTotals, 0, null, 0);
    }

    public int count() {
        return totals.length;
    }

    public int size(int group) {
        return (int) (starts[group + 1] - starts[group]);
    }

    public IntArray.Slice members(int group) {
        return members.slice(starts[group], starts[group + 1]);
    }

    public DoubleArray.Slice weights(int group) {
        return weights.slice(starts[group], starts[group + 1]);
    }

    /** Two members with weights s and t have s·t over this between them. */
    public double total(int group) {
        return totals[group];
    }

    /** The total without one member, which has this weight. */
    public double others(int group, int member, double weight) {
        return member == leader(group) ? followerTotals[group] : totals[group] - weight;
    }

    int leader(int group) {
        return members.get(starts[group]);
    }

    long start(int group) {
        return starts[group];
    }

    /** Gives each star's centre the weighted mean of its members' values, which is its potential. */
    void averageAtCentres(Job job, Block x, Block centres) {
        rows.multiply(job, x, null, toMeans, centres);
    }

    /** Adds the Laplacian of the groups' cliques times x to y, with no cancellation at any spread of weights. */
    void addFlows(Job job, Grounding grounding, double[] x, double[] y) {
        for (int group = 0; group < count(); group++) {
            job.tick(size(group) > 1000 ? 0 : group);
            if (grounding.isFlat()) {
                addFlatFlows(group, x, y);
            } else {
                addGroundedFlows(group, grounding, x, y);
            }
        }
    }

    /** xᵀLx, as a sum of squares. */
    double energy(Job job, double[] x) {
        double energy = 0;
        for (int group = 0; group < count(); group++) {
            job.tick(group);
            IntArray.Slice nodes = members(group);
            DoubleArray.Slice stars = weights(group);
            double mean = meanAboveLeader(group, x);
            for (int i = 0; i < nodes.length(); i++) {
                double drop = x[nodes.get(i)] - x[nodes.get(0)] - mean;
                energy += stars.get(i) * drop * drop;
            }
        }
        return energy;
    }

    private void add(int group, long at, int member, double weight) {
        long first = starts[group];
        boolean leads = at > first && weight > weights.get(first);
        members.set(at, leads ? members.get(first) : member);
        weights.set(at, leads ? weights.get(first) : weight);
        followerTotals[group] += at > first ? weights.get(at) : 0;
        if (leads) {
            members.set(first, member);
            weights.set(first, weight);
        }
    }

    private double meanAboveLeader(int group, double[] x) {
        IntArray.Slice nodes = members(group);
        DoubleArray.Slice stars = weights(group);
        double base = x[nodes.get(0)];
        double sum = 0;
        for (int i = 1; i < nodes.length(); i++) {
            sum += stars.get(i) * (x[nodes.get(i)] - base);
        }
        return sum / totals[group];
    }

    private void addFlatFlows(int group, double[] x, double[] y) {
        IntArray.Slice nodes = members(group);
        DoubleArray.Slice stars = weights(group);
        double base = x[nodes.get(0)];
        double mean = meanAboveLeader(group, x);
        double sum = 0;
        for (int i = 1; i < nodes.length(); i++) {
            double flow = stars.get(i) * (x[nodes.get(i)] - base - mean);
            y[nodes.get(i)] += flow;
            sum += flow;
        }
        y[nodes.get(0)] -= sum;
    }

    private void addGroundedFlows(int group, Grounding grounding, double[] x, double[] y) {
        IntArray.Slice nodes = members(group);
        DoubleArray.Slice stars = weights(group);
        int leader = nodes.get(0);
        double mean = 0;
        for (int i = 1; i < nodes.length(); i++) {
            mean += stars.get(i) / totals[group] * grounding.drop(nodes.get(i), leader, x);
        }
        for (int i = 1; i < nodes.length(); i++) {
            grounding.addFlow(nodes.get(i), leader, stars.get(i) * (grounding.drop(nodes.get(i), leader, x) - mean), y);
        }
    }
}
