package spectral.resistance;

import java.util.List;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.graph.SpanningForest;
import spectral.spanning.CutSparsifier;
import spectral.spanning.LowStretchForest;
import spectral.spanning.RootedForest;
import spectral.spanning.Stretches;

/**
 * Koutis, Levin and Peng's crude sparsifier, made with no solve. A low-stretch forest is scaled up by κ, which divides
 * every other edge's stretch by κ, and those edges are sampled by that stretch. κ is such that about eight per node are
 * kept. In expectation the result lies between G and κ·G, so its resistances are too low by at most κ.
 */
final class Spine {
    private Spine() {}

    /** The result lives in the job's arena. */
    public static Graph of(Job job, Graph graph, SpanningForest heaviest, long seed) {
        RootedForest forest;
        try (Job scratch = job.scope()) {
            job.progress().report("low-stretch tree", 0);
            Graph cuts = CutSparsifier.of(scratch, graph, heaviest, Hashing.derive(seed, "cuts"));
            forest = LowStretchForest.of(scratch, cuts, Hashing.derive(seed, "tree"));
        }
        double wanted = CoarseGraph.SAMPLED_EDGES_PER_NODE * (double) graph.nodeCount();
        double scale = Math.max(1, Stretches.total(job, graph, forest) / wanted);
        EdgeList edges = new EdgeList(job.arena());
        Stretches.forEachEdge(job, graph, forest, (source, target, weight, stretch) -> {
            double probability = Math.min(1, stretch / scale);
            if (forest.hasEdge(source, target)) {
                edges.add(source, target, scale * weight);
            } else if (Hashing.uniform(seed, Pairs.of(source, target)) < probability) {
                edges.add(source, target, weight / probability);
            }
        });
        return GraphBuilder.like(job, graph, List.of(edges));
    }
}
