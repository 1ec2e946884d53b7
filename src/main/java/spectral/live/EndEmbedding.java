package spectral.live;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.resistance.SamplingScores;

/**
 * Tells how much resistance lies between two ends of a {@link HeldGraph}, beyond what their degrees explain, as the graph stood at one
 * moment. It is all on the heap.
 *
 * @param points for each end, its node in the scored graph, or {@link #NONE} if it had no edge there
 * @param scores null for a graph with no edges
 */
record EndEmbedding(
        int[] points, Components components, @Nullable SamplingScores scores, int exponent) {
    static final int NONE = -1;

    /** Uses up the copy. */
    static EndEmbedding of(Job job, HeldGraph.Copy copy, long seed) {
        int[] points =
                copy.similarity() == null ? IntStream.range(0, copy.nodeCount()).toArray() : starNodes(copy);
        Graph graph = copy.toOperator(job, 0).equivalent();
        Arrays.setAll(points, end -> points[end] != NONE && graph.degree(points[end]) > 0 ? points[end] : NONE);
        return new EndEmbedding(
                points,
                Components.of(job, graph),
                graph.edgeCount() == 0 ? null : SamplingScores.of(job, graph, SpanningForest.of(job, graph), seed),
                // Of two members, each has twice its distance to the group, as in a one-off sample.
                (copy.similarity() == null ? 0 : 1) - graph.unitExponent());
    }

    /** Both points are of one component. */
    double between(int first, int second) {
        return first == second ? 0 : Math.scalb(Objects.requireNonNull(scores).beyondDegrees(first, second), exponent);
    }

    /** The stars' centres follow the members, for the groups of two or more. */
    private static int[] starNodes(HeldGraph.Copy copy) {
        int[] points = new int[2 * copy.nodeCount()];
        for (long edge = 0; edge < copy.edges().size(); edge++) {
            points[2 * copy.edges().target(edge) + 1]++;
        }
        int next = copy.nodeCount();
        for (int node = 0; node < copy.nodeCount(); node++) {
            points[2 * node] = node;
            points[2 * node + 1] = points[2 * node + 1] > 1 ? next++ : NONE;
        }
        return points;
    }
}
