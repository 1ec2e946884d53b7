package spectral.live;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.memory.SharedValue;
import spectral.resistance.SamplingScores;

/**
 * Tells how much resistance lies between two ends of the {@link SampledEdges}, beyond what their degrees explain, as
 * the graph stood at one moment. It is all on the heap.
 *
 * @param points for each end, its node in the scored graph, or {@link #NONE} if it had no edge there
 * @param scores null for a graph with no edges
 */
record EndEmbedding(
        int[] points, Components components, @Nullable SamplingScores scores, int exponent) {
    static final int NONE = -1;

    /** Closes the snapshot, as soon as it is copied. */
    public static EndEmbedding of(Job job, SharedValue<Snapshot> snapshot, long seed) {
        boolean plain;
        int[] points;
        Graph graph;
        try (snapshot) {
            plain = !snapshot.value().kind().hasGroups();
            points = plain
                    ? IntStream.range(0, snapshot.value().nodeCount()).toArray()
                    : starNodes(snapshot.value().groupSizes());
            graph = snapshot.value().copy(job, 0).equivalent();
        }
        Arrays.setAll(points, end -> points[end] != NONE && graph.degree(points[end]) > 0 ? points[end] : NONE);
        return new EndEmbedding(
                points,
                Components.of(job, graph),
                graph.edgeCount() == 0 ? null : SamplingScores.of(job, graph, SpanningForest.of(job, graph), seed),
                // Of two members, each has twice its distance to the group, as in a one-off sample.
                (plain ? 0 : 1) - graph.unitExponent());
    }

    /** Both points are of one component. */
    double between(int first, int second) {
        return first == second ? 0 : Math.scalb(Objects.requireNonNull(scores).beyondDegrees(first, second), exponent);
    }

    /** The stars' centres follow the members, for the groups of two or more. */
    private static int[] starNodes(int[] groupSizes) {
        int[] points = new int[2 * groupSizes.length];
        int next = groupSizes.length;
        for (int node = 0; node < groupSizes.length; node++) {
            points[2 * node] = node;
            points[2 * node + 1] = groupSizes[node] > 1 ? next++ : NONE;
        }
        return points;
    }
}
