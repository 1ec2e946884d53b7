package spectral.operator;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.stream.IntStream;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * Each membership's factor, such that a pair's weight is the sum of its members' products over their shared groups. Whole numbers stay
 * whole, so equal counts are equal. A group lists its members by falling factor, and then by rising number. It takes 12 bytes a
 * membership, in the job's arena.
 */
final class Factors {
    // A large group is searched and not added up once it has this many times the groups of an average member.
    private static final int LEAST_RATIO_TO_SEARCH = 16;

    private final Cooccurrence graph;
    private final IntArray members;
    private final DoubleArray factors;
    // One bit for each of the largest groups, and 0 for the others; and for each member, those of its groups.
    private final long[] groupBits;
    private final long[] memberBits;

    Factors(Job job, Cooccurrence graph) {
        this.graph = graph;
        Groups groups = graph.groups();
        members = job.arena().ints(graph.equivalent().edgeCount());
        factors = job.arena().doubles(members.length());
        job.forEach(groups.count(), this::sort);
        groupBits = new long[groups.count()];
        memberBits = new long[graph.nodeCount()];
        int[] large = IntStream.range(0, groups.count())
                .filter(group ->
                        groups.size(group) > (double) LEAST_RATIO_TO_SEARCH * members.length() / graph.nodeCount())
                .toArray();
        IntArrays.mergeSort(large, (a, b) -> Integer.compare(groups.size(b), groups.size(a)));
        for (int rank = 0; rank < Math.min(Long.SIZE, large.length); rank++) {
            groupBits[large[rank]] = 1L << rank;
            IntArray.Slice nodes = members(large[rank]);
            for (int i = 0; i < nodes.length(); i++) {
                memberBits[nodes.get(i)] |= 1L << rank;
            }
        }
    }

    /** Of a membership, from its weight in the star. */
    static double of(Cooccurrence graph, int group, double starWeight) {
        return starWeight / Math.sqrt(graph.groups().total(group));
    }

    IntArray.Slice members(int group) {
        return members.slice(graph.groups().start(group), graph.groups().start(group + 1));
    }

    DoubleArray.Slice factors(int group) {
        return factors.slice(graph.groups().start(group), graph.groups().start(group + 1));
    }

    long bitOf(int group) {
        return groupBits[group];
    }

    long bitsOfMember(int member) {
        return memberBits[member];
    }

    private void sort(int group) {
        IntArray.Slice nodes = graph.groups().members(group);
        DoubleArray.Slice weights = graph.groups().weights(group);
        int[] order = IntStream.range(0, nodes.length()).toArray();
        IntArrays.mergeSort(
                order,
                (a, b) -> weights.get(a) == weights.get(b)
                        ? Integer.compare(nodes.get(a), nodes.get(b))
                        : Double.compare(weights.get(b), weights.get(a)));
        for (int i = 0; i < order.length; i++) {
            members.set(graph.groups().start(group) + i, nodes.get(order[i]));
            factors.set(graph.groups().start(group) + i, of(graph, group, weights.get(order[i])));
        }
    }
}
