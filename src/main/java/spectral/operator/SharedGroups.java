package spectral.operator;

import java.util.stream.LongStream;
import spectral.graph.Graph;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * A member's neighbours, found through its groups. For its heaviest ones the small groups are added up, and the largest
 * are only searched for as long as a bound on what they can add could still change the result, as in Turtle and Flood's
 * MaxScore.
 */
final class SharedGroups implements Neighbourhoods {
    private final Cooccurrence graph;
    private final Graph stars;
    private final Factors factors;
    private final double[] sums;
    private final int[] met;
    private int metCount;
    // By bit, for the present member's large groups: the group, the member's factor, and the most that it adds to any
    // pair.
    private final int[] largeGroups = new int[Long.SIZE];
    private final double[] ownFactors = new double[Long.SIZE];
    private final double[] bounds = new double[Long.SIZE];

    SharedGroups(Cooccurrence graph, Factors factors) {
        this.graph = graph;
        this.factors = factors;
        stars = graph.equivalent();
        sums = new double[graph.nodeCount()];
        met = new int[graph.nodeCount() + 1];
    }

    @Override
    public void forEachNeighbour(int node, Visitor visitor) {
        for (long edge = stars.rowStart(node); edge < stars.rowEnd(node); edge++) {
            int group = groupOf(edge);
            double own = Factors.of(graph, group, stars.weights().get(edge));
            IntArray.Slice others = factors.members(group);
            DoubleArray.Slice theirs = factors.factors(group);
            for (int i = 0; i < others.length(); i++) {
                if (others.get(i) != node) {
                    visitor.visit(others.get(i), own * theirs.get(i));
                }
            }
        }
    }

    @Override
    public long work(int node) {
        return LongStream.range(stars.rowStart(node), stars.rowEnd(node))
                .map(edge -> graph.groups().size(groupOf(edge)))
                .sum();
    }

    @Override
    public void offerNeighbours(int node, Heaviest selection) {
        // It counts as met, so that it is never listed.
        sums[node] = 1;
        for (long edge = stars.rowStart(node); edge < stars.rowEnd(node); edge++) {
            int group = groupOf(edge);
            double own = Factors.of(graph, group, stars.weights().get(edge));
            if (factors.bitOf(group) == 0) {
                addUp(group, own);
            } else {
                int bit = Long.numberOfTrailingZeros(factors.bitOf(group));
                largeGroups[bit] = group;
                ownFactors[bit] = own;
                bounds[bit] =
                        own * factors.factors(group).get(factors.members(group).get(0) == node ? 1 : 0);
            }
        }
        long large = factors.bitsOfMember(node);
        for (int i = 0; i < metCount; i++) {
            offer(met[i], sums[met[i]], large, selection);
        }
        // The highest bit is that of the smallest group.
        for (long left = large; left != 0; left ^= Long.highestOneBit(left)) {
            search(Long.SIZE - 1 - Long.numberOfLeadingZeros(left), left, large, selection);
        }
        sums[node] = 0;
        while (metCount > 0) {
            sums[met[--metCount]] = 0;
        }
    }

    private void addUp(int group, double own) {
        IntArray.Slice others = factors.members(group);
        DoubleArray.Slice theirs = factors.factors(group);
        int count = metCount;
        for (int i = 0; i < others.length(); i++) {
            int other = others.get(i);
            met[count] = other;
            count += sums[other] == 0 ? 1 : 0;
            sums[other] += Math.max(Double.MIN_VALUE, own * theirs.get(i));
        }
        metCount = count;
    }

    /** A member that has not been met yet shares at most this group and the larger ones that are {@code left}. */
    private void search(int bit, long left, long large, Heaviest selection) {
        IntArray.Slice others = factors.members(largeGroups[bit]);
        DoubleArray.Slice theirs = factors.factors(largeGroups[bit]);
        double rest = bound(left ^ (1L << bit));
        for (int i = 0;
                i < others.length() && selection.wouldKeep(others.get(i), ownFactors[bit] * theirs.get(i) + rest);
                i++) {
            int other = others.get(i);
            if (sums[other] == 0) {
                sums[other] = 1;
                met[metCount++] = other;
                offer(other, 0, large, selection);
            }
        }
    }

    private void offer(int other, double fromSmallGroups, long large, Heaviest selection) {
        long shared = large & factors.bitsOfMember(other);
        if (selection.wouldKeep(other, fromSmallGroups + bound(shared))) {
            double weight = fromSmallGroups;
            for (; shared != 0; shared &= shared - 1) {
                int bit = Long.numberOfTrailingZeros(shared);
                weight += ownFactors[bit]
                        * Factors.of(
                                graph,
                                largeGroups[bit],
                                stars.weightBetween(other, graph.nodeCount() + largeGroups[bit]));
            }
            selection.offer(other, weight);
        }
    }

    private double bound(long bits) {
        double sum = 0;
        for (long left = bits; left != 0; left &= left - 1) {
            sum += bounds[Long.numberOfTrailingZeros(left)];
        }
        return sum;
    }

    private int groupOf(long edge) {
        return stars.targets().get(edge) - graph.nodeCount();
    }
}
