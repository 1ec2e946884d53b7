package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import spectral.graph.EdgeList;
import spectral.graph.Graph;
import spectral.graph.GraphBuilder;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.Pairs;

/** What users do today to thin a graph, at a given number of edges. The results live in the job's arena. */
final class Baselines {
    private Baselines() {}

    /** Weights are scaled up to make good the edges lost. */
    static Graph uniform(Job job, Graph graph, long edges) {
        double probability = edges / (double) graph.edgeCount();
        EdgeList kept = new EdgeList(job.arena());
        graph.forEachEdge(job, (source, target, weight) -> {
            if (Hashing.uniform(1, Pairs.of(source, target)) < probability) {
                kept.add(source, target, weight / probability);
            }
        });
        return GraphBuilder.like(job, graph, List.of(kept));
    }

    /** Each node's strongest edge, then its second strongest, and so on. Level are broken at random. */
    static Graph strongest(Job job, Graph graph, long edges) {
        int[] sources = new int[Math.toIntExact(graph.edgeCount())];
        int[] next = {0};
        graph.forEachEdge(job, (source, target, weight) -> sources[next[0]++] = source);
        int[] order = IntArrays.shuffle(IntStream.range(0, sources.length).toArray(), new Random(1));
        IntArrays.stableSort(
                order,
                (a, b) -> Double.compare(graph.weights().get(b), graph.weights().get(a)));
        int[] seen = new int[graph.nodeCount()];
        int[] ranks = new int[sources.length];
        for (int edge : order) {
            ranks[edge] = Math.min(seen[sources[edge]]++, seen[graph.targets().get(edge)]++);
        }
        IntArrays.stableSort(order, (a, b) -> Integer.compare(ranks[a], ranks[b]));
        EdgeList kept = new EdgeList(job.arena());
        Arrays.stream(order)
                .limit(edges)
                .forEach(edge -> kept.add(
                        sources[edge],
                        graph.targets().get(edge),
                        graph.weights().get(edge)));
        return GraphBuilder.like(job, graph, List.of(kept));
    }
}
