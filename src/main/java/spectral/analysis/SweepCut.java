package spectral.analysis;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.Graph;
import spectral.graph.Job;

/**
 * The cut of least conductance among those that split the nodes at a threshold of a vector. For the normalized Fiedler
 * vector, Cheeger's inequality proves that it is at most √(2·λ₂), and that no cut at all is below λ₂/2. It takes
 * O(m log n) time, and heap only.
 *
 * @param upperSide whether each node lies above the threshold
 * @param conductance the cut's weight, over the sum of the degrees on the side where that is less
 */
public record SweepCut(boolean[] upperSide, double conductance, double cutWeight) {

    /** The members are one component of at least two nodes. */
    public static SweepCut of(Job job, Graph graph, boolean[] members, double[] vector) {
        return of(job, new Network.Held(graph), members, vector);
    }

    public static SweepCut of(Job job, Cooccurrence graph, boolean[] members, double[] vector) {
        return of(job, new Network.Implied(graph), members, vector);
    }

    private static SweepCut of(Job job, Network graph, boolean[] members, double[] vector) {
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
    private static double[] cutWeights(Job job, Network graph, boolean[] members, int[] order) {
        int size = order.length;
        int[] positions = new int[members.length];
        for (int position = 0; position < size; position++) {
            positions[order[position]] = position;
        }
        double[] tree = new double[2 * size];
        graph.forEachCrossing(job, positions, (first, last, weight) -> {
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
}
