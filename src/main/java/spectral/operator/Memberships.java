package spectral.operator;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import spectral.graph.Aggregation;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;

/**
 * Who belongs to which group, as it was read: a graph on twice the nodes, where node u as a member is u, and as a group
 * is u plus {@code nodeCount}.
 */
public record Memberships(Graph graph, int nodeCount) {
    // Twice this, and the sums, stay within a double's range.
    private static final int WIDEST_EXPONENT_RANGE = 900;

    /** Uses up the lists, whose edges run from member to group, or the other way if {@code reversed}. */
    public static Memberships of(
            Job job, int nodeCount, List<EdgeList> lists, boolean reversed, Aggregation aggregation) {
        job.forEach(lists.size(), index -> {
            EdgeList list = lists.get(index);
            for (long edge = 0; edge < list.size(); edge++) {
                job.tick(edge);
                int member = reversed ? list.target(edge) : list.source(edge);
                int group = reversed ? list.source(edge) : list.target(edge);
                list.set(edge, member, nodeCount + group, list.weight(edge));
            }
        });
        return new Memberships(
                GraphBuilder.fromTrueWeights(job, Math.multiplyExact(2, nodeCount), lists, aggregation), nodeCount);
    }

    /** The nodes that share a group with another. */
    public BitSet sharing(Job job) {
        int[] sizes = groupSizes(job);
        BitSet sharing = new BitSet();
        graph.forEachEdge(job, (member, group, weight) -> {
            if (sizes[group - nodeCount] > 1) {
                sharing.set(member);
            }
        });
        return sharing;
    }

    /**
     * The projection on these nodes, which include all that are {@link #sharing}, numbered in their order. It lives in the
     * job's arena, and the memberships are freed.
     */
    public Cooccurrence project(Job job, BitSet nodes, Similarity similarity) {
        return project(job, nodes, similarity, graph::close);
    }

    /** The nodes that have a membership. */
    public BitSet members() {
        BitSet members = new BitSet();
        IntStream.range(0, nodeCount)
                .filter(node -> graph.rowEnd(node) > graph.rowStart(node))
                .forEach(members::set);
        return members;
    }

    /** The {@link #members} are numbered in their order, and node u as a group is u plus their count. It lives in the job's arena. */
    public MembershipMatrix matrix(Job job) {
        int[] members = members().stream().toArray();
        EdgeList edges = new EdgeList(job.arena(), graph.edgeCount());
        for (int number = 0; number < members.length; number++) {
            int member = number;
            job.tick(member);
            graph.forEachEdge(
                    members[member],
                    members[member] + 1,
                    (node, group, weight) -> edges.add(member, members.length + group - nodeCount, weight));
        }
        return MembershipMatrix.of(
                job,
                GraphBuilder.inUnit(job, members.length + nodeCount, graph.unitExponent(), List.of(edges)),
                members.length);
    }

    /** The same projection, but in place of freeing the memberships it tells when it has read them. */
    public Cooccurrence project(Job job, BitSet nodes, Similarity similarity, Runnable whenRead) {
        int[] sizes = groupSizes(job);
        int[] numbers = new int[2 * nodeCount];
        int next = 0;
        for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
            numbers[node] = next++;
        }
        int members = next;
        for (int group = 0; group < nodeCount; group++) {
            numbers[nodeCount + group] = sizes[group] > 1 ? next++ : -1;
        }

        EdgeList factors = new EdgeList(job.arena(), graph.edgeCount());
        double[] lengths = similarity == Similarity.COSINE ? lengths(job) : new double[0];
        // Dividing by a length takes the weights' unit away.
        int unit = similarity == Similarity.COSINE ? 0 : graph.unitExponent();
        graph.forEachEdge(job, (member, group, weight) -> {
            int size = sizes[group - nodeCount];
            if (size > 1) {
                double factor = Math.scalb(
                        weight / similarity.memberDivisor(() -> lengths[member]) / similarity.groupDivisor(size), unit);
                factors.add(numbers[member], numbers[group], factor);
            }
        });
        whenRead.run();
        return new Cooccurrence(
                job,
                members,
                stars(job, members, next, factors),
                Arrays.stream(sizes).filter(size -> size > 0).count());
    }

    /** A pair's weight is the product of two factors. The star's is one factor times the group's sum. */
    private static Graph stars(Job job, int members, int nodes, EdgeList factors) {
        int lowest = factors.size() == 0 ? 0 : Integer.MAX_VALUE;
        int highest = factors.size() == 0 ? 0 : Integer.MIN_VALUE;
        for (long edge = 0; edge < factors.size(); edge++) {
            lowest = Math.min(lowest, Math.getExponent(factors.weight(edge)));
            highest = Math.max(highest, Math.getExponent(factors.weight(edge)));
        }
        if (highest - lowest > WIDEST_EXPONENT_RANGE || lowest < Double.MIN_EXPONENT || highest > Double.MAX_EXPONENT) {
            throw Cooccurrence.outOfRange();
        }
        int unit = (lowest + highest) / 2;
        double[] sums = new double[nodes - members];
        for (long edge = 0; edge < factors.size(); edge++) {
            job.tick(edge);
            factors.setWeight(edge, Math.scalb(factors.weight(edge), -unit));
            sums[factors.target(edge) - members] += factors.weight(edge);
        }
        for (long edge = 0; edge < factors.size(); edge++) {
            factors.setWeight(edge, factors.weight(edge) * sums[factors.target(edge) - members]);
        }
        return GraphBuilder.inUnit(job, nodes, 2 * unit, List.of(factors));
    }

    private int[] groupSizes(Job job) {
        int[] sizes = new int[nodeCount];
        graph.forEachEdge(job, (member, group, weight) -> sizes[group - nodeCount]++);
        return sizes;
    }

    private double[] lengths(Job job) {
        double[] lengths = new double[nodeCount];
        graph.forEachEdge(job, (member, group, weight) -> lengths[member] = Math.max(lengths[member], weight));
        double[] squares = new double[nodeCount];
        graph.forEachEdge(
                job,
                (member, group, weight) -> squares[member] += weight / lengths[member] * (weight / lengths[member]));
        Arrays.setAll(lengths, member -> lengths[member] * Math.sqrt(squares[member]));
        return lengths;
    }
}
