package spectral.resistance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;

/**
 * A rough stand-in for a dense graph, made in one pass with no solve: its maximum spanning forest, plus about eight
 * edges per node sampled by w·(1/dᵤ + 1/dᵥ). It has the graph's components but no ε; thin cuts may be far off.
 */
public final class CoarseGraph {
    // A sparsifier's 2/ε² at ε = 0.5: scores need resistances only to a small factor.
    public static final int SAMPLED_EDGES_PER_NODE = 8;

    private CoarseGraph() {}

    /** The result lives in the job's arena. */
    public static Graph of(Job job, Graph graph, SpanningForest forest, long seed) {
        double[] rates = graph.degrees();
        Arrays.setAll(rates, node -> SAMPLED_EDGES_PER_NODE / rates[node]);
        return sample(job, graph, forest, (source, target, weight) -> weight * (rates[source] + rates[target]), seed);
    }

    /** The same with other probabilities, which may exceed 1. */
    static Graph sample(Job job, Graph graph, SpanningForest forest, Graph.EdgeFunction probabilities, long seed) {
        List<EdgeList> lists = new ArrayList<>();
        for (int lane = 0; lane < graph.laneCount(); lane++) {
            lists.add(new EdgeList(job.arena()));
        }
        graph.forEachLane(job, (lane, from, to) -> sampleRows(graph, from, to, probabilities, seed, lists.get(lane)));
        for (int edge = 0; edge < forest.size(); edge++) {
            int source = forest.sources()[edge];
            int target = forest.targets()[edge];
            double weight = forest.weights()[edge];
            if (Hashing.uniform(seed, Pairs.of(source, target)) >= probabilities.apply(source, target, weight)) {
                lists.get(0).add(source, target, weight);
            }
        }
        return GraphBuilder.like(job, graph, lists);
    }

    private static void sampleRows(
            Graph graph, int from, int to, Graph.EdgeFunction probabilities, long seed, EdgeList kept) {
        for (int source = from; source < to; source++) {
            for (long edge = graph.rowStart(source), end = graph.rowEnd(source); edge < end; edge++) {
                int target = graph.targets().get(edge);
                double weight = graph.weights().get(edge);
                double probability = probabilities.apply(source, target, weight);
                if (Hashing.uniform(seed, Pairs.of(source, target)) < probability) {
                    kept.add(source, target, weight / Math.min(1, probability));
                }
            }
        }
    }
}
