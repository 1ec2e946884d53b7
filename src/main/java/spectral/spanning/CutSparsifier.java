package spectral.spanning;

import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;

/**
 * Koutis, Levin and Peng's incremental cut sparsifier: the maximum spanning forest and a uniform sample of the other
 * edges, all at their own weights. Its cuts are only loosely those of the graph, which is enough to find a low-stretch
 * tree in.
 */
public final class CutSparsifier {
    // As many as the default method's coarse graph has.
    private static final int SAMPLED_EDGES_PER_NODE = 8;

    private CutSparsifier() {}

    /** The graph itself if it is sparse already, or else a graph in the job's arena. */
    public static Graph of(Job job, Graph graph, SpanningForest forest, long seed) {
        double probability = SAMPLED_EDGES_PER_NODE * (double) graph.nodeCount() / graph.edgeCount();
        if (!(probability < 0.5)) {
            return graph;
        }
        EdgeList edges = new EdgeList(job.arena());
        Graph.Edges sampler = (source, target, weight) -> {
            if (Hashing.uniform(seed, Pairs.of(source, target)) < probability) {
                edges.add(source, target, weight);
            }
        };
        graph.forEachEdge(job, sampler);
        for (int edge = 0; edge < forest.size(); edge++) {
            int source = forest.sources()[edge];
            int target = forest.targets()[edge];
            if (Hashing.uniform(seed, Pairs.of(source, target)) >= probability) {
                edges.add(source, target, forest.weights()[edge]);
            }
        }
        return GraphBuilder.like(job, graph, List.of(edges));
    }
}
