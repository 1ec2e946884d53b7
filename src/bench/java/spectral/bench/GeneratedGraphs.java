package spectral.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import spectral.demo.EdgeList;

/** Seeded graphs with many nodes. */
public final class GeneratedGraphs {
    private static final int GROUP = 200;

    private GeneratedGraphs() {}

    /** Each node draws 30 partners, nine in ten from its group of 200, with weights from 0.5 to 1.5. */
    public static EdgeList groups(int nodes) {
        SplittableRandom random = new SplittableRandom(1);
        EdgeList graph = blank(nodes, 30 * nodes);
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
            int source = edge / 30;
            int target = source;
            while (target == source || target >= nodes) {
                target = random.nextInt(10) == 0
                        ? random.nextInt(nodes)
                        : source / GROUP * GROUP + random.nextInt(GROUP);
            }
            set(graph, edge, source, target, random.nextDouble(0.5, 1.5));
        }
        return graph;
    }

    /** Each node on a line draws 40 partners among the next 150, with weight 1. */
    public static EdgeList tube(int nodes) {
        SplittableRandom random = new SplittableRandom(1);
        EdgeList graph = blank(nodes, 40 * (nodes - 1));
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
            int source = edge / 40;
            set(graph, edge, source, source + 1 + random.nextInt(Math.min(150, nodes - 1 - source)), 1);
        }
        return graph;
    }

    /** Each member draws 8 of 20,000 groups, whose sizes follow Zipf's law. The groups come after the members. */
    public static EdgeList baskets(int members) {
        SplittableRandom random = new SplittableRandom(1);
        EdgeList graph = blank(members + 20_000, 8 * members);
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
            set(graph, edge, edge / 8, members + (int) Math.pow(20_000, random.nextDouble()), 1);
        }
        return graph;
    }

    /** The same edges in the same order, with the nodes numbered at random. */
    public static EdgeList shuffled(EdgeList graph) {
        int[] numbers = IntArrays.shuffle(IntStream.range(0, graph.nodeCount()).toArray(), new Random(1));
        EdgeList copy = blank(graph.nodeCount(), graph.edgeCount());
        for (int edge = 0; edge < graph.edgeCount(); edge++) {
            set(copy, edge, numbers[graph.sources()[edge]], numbers[graph.targets()[edge]], graph.weights()[edge]);
        }
        return copy;
    }

    private static EdgeList blank(int nodes, int edges) {
        return EdgeList.numbered(nodes, new int[edges], new int[edges], new double[edges]);
    }

    private static void set(EdgeList graph, int edge, int source, int target, double weight) {
        graph.sources()[edge] = source;
        graph.targets()[edge] = target;
        graph.weights()[edge] = weight;
    }
}
