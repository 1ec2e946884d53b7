package spectral.graph;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/**
 * Turns edge lists into a {@link Graph} by a parallel counting sort, merging edges with the same ends. The lists hold
 * positive finite weights and no self-loops, and are freed on the way.
 */
public final class GraphBuilder {
    public static final int PEAK_BYTES_PER_EDGE = EdgeList.BYTES_PER_EDGE + Graph.BYTES_PER_EDGE;

    // Leaves 2^73 at each end of a double's range, for sums and reciprocals.
    private static final int WIDEST_EXPONENT_RANGE = 1900;

    private final Job job;
    private final int nodeCount;
    private final List<EdgeList> lists;
    private final long[][] cursors;
    private final long[] rowStarts;
    private final int[] lowestExponents;
    private final int[] highestExponents;

    private GraphBuilder(Job job, int nodeCount, List<EdgeList> lists) {
        this.job = job;
        this.nodeCount = nodeCount;
        this.lists = lists;
        this.cursors = new long[lists.size()][nodeCount];
        this.rowStarts = new long[nodeCount + 1];
        this.lowestExponents = new int[lists.size()];
        this.highestExponents = new int[lists.size()];
        job.forEach(lists.size(), this::count);
        layOutRows();
    }

    /** From true weights, choosing the graph's unit. */
    public static Graph fromTrueWeights(Job job, int nodeCount, List<EdgeList> lists, Aggregation aggregation) {
        GraphBuilder builder = new GraphBuilder(job, nodeCount, lists);
        int unitExponent = builder.middleExponent();
        return builder.build(aggregation, -unitExponent, unitExponent);
    }

    /** A graph on the nodes of another, from weights in that graph's unit. Repeated edges add up. */
    public static Graph like(Job job, Graph model, List<EdgeList> lists) {
        return inUnit(job, model.nodeCount(), model.unitExponent(), lists);
    }

    /** From weights that are already in the unit given. Repeated edges add up. */
    public static Graph inUnit(Job job, int nodeCount, int unitExponent, List<EdgeList> lists) {
        return new GraphBuilder(job, nodeCount, lists).build(Aggregation.SUM, 0, unitExponent);
    }

    /** Adds what becomes of one edge to a list. Several threads call it. */
    public interface EdgeMap {
        void apply(EdgeList into, int source, int target, double weight);
    }

    /** From what becomes of another graph's edges, in its unit. Repeated edges add up. */
    public static Graph mapped(Job job, Graph graph, EdgeMap map) {
        List<EdgeList> lists = Stream.generate(() -> new EdgeList(job.arena()))
                .limit(graph.laneCount())
                .toList();
        graph.forEachLane(job, (lane, from, to) -> {
            EdgeList list = lists.get(lane);
            graph.forEachEdge(from, to, (source, target, weight) -> map.apply(list, source, target, weight));
        });
        return like(job, graph, lists);
    }

    /** With each cluster as one node. They are numbered from 0 with no gap. */
    public static Graph contracted(Job job, Graph graph, int[] clusters) {
        int[][] members = Partitions.members(clusters, Partitions.count(clusters));
        SparseSums weights = new SparseSums(members.length);
        EdgeList edges = new EdgeList(job.arena());
        for (int cluster = 0; cluster < members.length; cluster++) {
            job.tick((long) cluster << 6);
            for (int node : members[cluster]) {
                weights.addAll(graph.rowTargets(node), graph.rowWeights(node), clusters);
            }
            for (int i = 0; i < weights.size(); i++) {
                if (weights.key(i) != cluster) {
                    edges.add(cluster, weights.key(i), weights.sum(weights.key(i)));
                }
            }
            weights.clear();
        }
        return inUnit(job, members.length, graph.unitExponent(), List.of(edges));
    }

    /** The unit for a graph whose true weights have binary exponents in this range. */
    public static int unitExponentFor(int lowest, int highest) {
        if (highest - lowest > WIDEST_EXPONENT_RANGE) {
            throw new InputException("The weights span more than 570 orders of magnitude, which floating point cannot"
                    + " work with. Set the smallest ones to 0, which leaves them out.");
        }
        return (lowest + highest) / 2;
    }

    private void count(int listIndex) {
        EdgeList list = lists.get(listIndex);
        list.trim();
        long[] counts = cursors[listIndex];
        int lowest = Double.MAX_EXPONENT;
        int highest = Double.MIN_EXPONENT - 1;
        for (long edge = 0; edge < list.size(); edge++) {
            job.tick(edge);
            counts[Math.min(list.source(edge), list.target(edge))]++;
            int exponent = Math.getExponent(list.weight(edge));
            lowest = Math.min(lowest, exponent);
            highest = Math.max(highest, exponent);
        }
        lowestExponents[listIndex] = lowest;
        highestExponents[listIndex] = highest;
    }

    private void layOutRows() {
        long next = 0;
        for (int node = 0; node < nodeCount; node++) {
            for (long[] listCursors : cursors) {
                long count = listCursors[node];
                listCursors[node] = next;
                next += count;
            }
            rowStarts[node + 1] = next;
        }
    }

    private int middleExponent() {
        return unitExponentFor(
                Arrays.stream(lowestExponents).min().orElse(0),
                Arrays.stream(highestExponents).max().orElse(0));
    }

    private Graph build(Aggregation aggregation, int shift, int unitExponent) {
        IntArray targets = job.ints(rowStarts[nodeCount]);
        DoubleArray weights = job.doubles(rowStarts[nodeCount]);
        job.forEach(lists.size(), list -> scatter(list, Math.scalb(1.0, shift), targets, weights));

        int[] rowSizes = new int[nodeCount];
        int parts = (int) Math.min(8L * job.workers().threads(), 1 + rowStarts[nodeCount] / 10_000);
        int[] partStarts = Graph.split(rowStarts, parts);
        job.forEach(parts, part -> {
            RowMerger merger = new RowMerger(nodeCount, targets, weights, aggregation);
            for (int row = partStarts[part]; row < partStarts[part + 1]; row++) {
                job.progress().stopIfCancelled();
                rowSizes[row] = merger.sortAndMerge(rowStarts[row], rowStarts[row + 1]);
            }
        });
        closeGaps(rowSizes, targets, weights);
        return new Graph(job, rowStarts, targets, weights, unitExponent);
    }

    private void scatter(int listIndex, double factor, IntArray targets, DoubleArray weights) {
        long[] next = cursors[listIndex];
        try (EdgeList list = lists.get(listIndex)) {
            for (long edge = 0; edge < list.size(); edge++) {
                job.tick(edge);
                int source = list.source(edge);
                int target = list.target(edge);
                long slot = next[Math.min(source, target)]++;
                targets.set(slot, Math.max(source, target));
                weights.set(slot, list.weight(edge) * factor);
            }
        }
    }

    private void closeGaps(int[] rowSizes, IntArray targets, DoubleArray weights) {
        long next = 0;
        for (int row = 0; row < nodeCount; row++) {
            long start = rowStarts[row];
            rowStarts[row] = next;
            for (int i = 0; start != next && i < rowSizes[row]; i++) {
                job.tick(next + i);
                targets.set(next + i, targets.get(start + i));
                weights.set(next + i, weights.get(start + i));
            }
            next += rowSizes[row];
        }
        rowStarts[nodeCount] = next;
        targets.resize(next);
        weights.resize(next);
    }
}
