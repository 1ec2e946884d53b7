package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.linalg.RowMatrix;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;
import spectral.operator.WithEquivalent;

/**
 * The cut of least conductance among those that split the nodes at a threshold of a vector. For the normalized Fiedler
 * vector, Cheeger's inequality proves that it is at most √(2·λ₂), and that no cut at all is below λ₂/2. It takes
 * O(m log n) time.
 *
 * @param upperSide whether each node lies above the threshold
 * @param conductance the cut's weight, over the sum of the degrees on the side where that is less
 */
public record SweepCut(boolean[] upperSide, double conductance, double cutWeight) {

    /** The members are one component of at least two nodes. */
    public static SweepCut of(Job job, WithEquivalent graph, boolean[] members, double[] vector) {
        double[] degrees = graph.degrees();
        int[] order =
                IntStream.range(0, members.length).filter(node -> members[node]).toArray();
        IntArrays.mergeSort(order, (a, b) -> Double.compare(vector[a], vector[b]));
        double[] cuts = cutWeights(job, graph, members, order);
        double[] volumeFrom = new double[order.length + 1];
        for (int position = order.length - 1; position >= 0; position--) {
            volumeFrom[position] = volumeFrom[position + 1] + degrees[order[position]];
        }
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        double volume = 0;
        for (int last = 0; last < order.length - 1; last++) {
            volume += degrees[order[last]];
            double conductance = cuts[last] / Math.min(volume, volumeFrom[last + 1]);
            // Of two cuts that differ by rounding alone, the first stays.
            if (conductance < least * (1 - 1e-12)) {
                least = conductance;
                best = last;
            }
        }
        boolean[] upperSide = new boolean[members.length];
        for (int position = best + 1; position < order.length; position++) {
            upperSide[order[position]] = true;
        }
        return new SweepCut(upperSide, least, Math.scalb(cuts[best], graph.unitExponent()));
    }

    /**
     * The weight of the cut after each position. Each edge is added to its range in a segment tree: a running sum would
     * subtract, and lose a weak cut among heavy edges.
     */
    private static double[] cutWeights(Job job, WithEquivalent graph, boolean[] members, int[] order) {
        int size = order.length;
        int[] positions = new int[members.length];
        for (int position = 0; position < size; position++) {
            positions[order[position]] = position;
        }
        double[] tree = new double[2 * size];
        forEachCrossing(job, graph.equivalent(), positions, (first, last, weight) -> {
            for (int from = size + first, to = size + last; from < to; from = (from + 1) / 2, to /= 2) {
                tree[from] += weight * (from % 2);
                tree[to - 1] += weight * (to % 2);
            }
        });
        for (int index = 2; index < tree.length; index++) {
            tree[index] += tree[index / 2];
        }
        return Arrays.copyOfRange(tree, size, 2 * size);
    }

    /** Visits weights that cross every cut from one position up to another. A star adds the product of its weights on both sides. */
    private static void forEachCrossing(Job job, Graph graph, int[] positions, Graph.Edges crossings) {
        if (graph.nodeCount() == positions.length) {
            graph.forEachEdge(
                    job,
                    (source, target, weight) -> crossings.visit(
                            Math.min(positions[source], positions[target]),
                            Math.max(positions[source], positions[target]),
                            weight));
            return;
        }
        try (Job scratch = job.scope()) {
            RowMatrix stars = RowMatrix.ofLowerEnds(scratch, graph);
            for (int centre = positions.length; centre < graph.nodeCount(); centre++) {
                job.tick(centre);
                IntArray.Slice members = stars.columns(centre);
                DoubleArray.Slice weights = stars.values(centre);
                int[] order = IntStream.range(0, members.length()).toArray();
                int[] places =
                        Arrays.stream(order).map(i -> positions[members.get(i)]).toArray();
                IntArrays.radixSort(places, order);
                double[] after = new double[places.length];
                for (int i = places.length - 2; i >= 0; i--) {
                    after[i] = after[i + 1] + weights.get(order[i + 1]);
                }
                double before = 0;
                for (int i = 0; i < places.length - 1; i++) {
                    before += weights.get(order[i]);
                    crossings.visit(places[i], places[i + 1], before / graph.degree(centre) * after[i]);
                }
            }
        }
    }
}
