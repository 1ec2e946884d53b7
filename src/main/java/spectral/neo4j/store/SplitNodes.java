package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntUnaryOperator;
import java.util.stream.LongStream;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.graph.Pairs;
import spectral.operator.Shape;

/**
 * A directed graph as an undirected one. Each node is split into a sender and a receiver, and a relationship joins its source's sender
 * to its target's receiver. Only reading and writing know of it. A half has twice its node's id, plus 1 for the receiver.
 */
public final class SplitNodes {
    private SplitNodes() {}

    /** It has only the halves that have an edge, and uses up the share. */
    static EdgeShare split(EdgeShare share) {
        int[] numbers = new int[2 * share.nodeIds().size()];
        LongArrayList ids = new LongArrayList();
        IntUnaryOperator numberOf = half -> {
            if (numbers[half] == 0) {
                ids.add(2 * share.nodeIds().getLong(half / 2) + half % 2);
                numbers[half] = ids.size();
            }
            return numbers[half] - 1;
        };
        EdgeList edges = share.edges();
        for (long edge = 0; edge < edges.size(); edge++) {
            edges.set(
                    edge,
                    numberOf.applyAsInt(2 * edges.source(edge)),
                    numberOf.applyAsInt(2 * edges.target(edge) + 1),
                    edges.weight(edge));
        }
        return new EdgeShare(edges, ids, share.relationshipCount(), share.skippedCount());
    }

    /** For each half, the id of its node. */
    public static long[] nodeIds(long[] halves) {
        return LongStream.of(halves).map(half -> half >>> 1).toArray();
    }

    /** Each edge from its sender to its receiver. */
    public static GraphWriter.Content oriented(GraphWriter.Content edges, long[] halves) {
        return new GraphWriter.Content(
                edges.count(),
                edge -> {
                    long ends = edges.ends().applyAsLong(edge);
                    return halves[Pairs.first(ends)] % 2 == 0 ? ends : Pairs.reversed(ends);
                },
                edges.weights(),
                edges.whole());
    }

    /** With each node counted once, and the components that remain if direction is ignored. */
    public static Shape rejoined(Job job, ProjectedGraph graph, Shape split) {
        Components components = graph.operator().components(job);
        double[] degrees = graph.operator().degrees();
        long[] halves = graph.nodeIds();
        long nodes = split.nodes();
        long count = split.components();
        for (int half = 1; half < halves.length; half++) {
            if (halves[half] >>> 1 == halves[half - 1] >>> 1 && degrees[half] > 0 && degrees[half - 1] > 0) {
                nodes--;
                count -= components.join(half - 1, half) ? 1 : 0;
            }
        }
        return new Shape(nodes, count, split.edges(), null, null);
    }
}
