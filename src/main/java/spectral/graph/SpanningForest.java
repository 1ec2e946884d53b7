package spectral.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * A maximum spanning forest, heaviest edge first, by Borůvka's method: a few parallel passes over the edges, at most
 * log₂ n. Equal weights are ordered by a hash, so the forest of an unweighted graph is bushy and not a star. It lives
 * on the heap, at 16 bytes a node.
 */
public record SpanningForest(int[] sources, int[] targets, double[] weights) {

    public static SpanningForest of(Job job, Graph graph) {
        return new Search(job, graph).run();
    }

    public int size() {
        return sources.length;
    }

    private static final class Search {
        private final Job job;
        private final Graph graph;
        private final WeightOrder order;
        private final Components components;
        private final int[] labels;
        private final long[][] bestKeys;
        private final long[][] bestEdges;
        private final long[] chosen;
        private int size;

        Search(Job job, Graph graph) {
            this.job = job;
            this.graph = graph;
            order = new WeightOrder(graph);
            components = new Components(graph.nodeCount());
            labels = new int[graph.nodeCount()];
            bestKeys = new long[graph.laneCount()][graph.nodeCount()];
            bestEdges = new long[graph.laneCount()][graph.nodeCount()];
            chosen = new long[graph.nodeCount()];
        }

        SpanningForest run() {
            int sizeBefore = -1;
            while (size > sizeBefore && components.count() > 1) {
                sizeBefore = size;
                Arrays.setAll(labels, components::find);
                for (long[] keys : bestKeys) {
                    Arrays.fill(keys, -1);
                }
                graph.forEachLane(job, this::findHeaviestEdgesOut);
                joinAlongHeaviestEdges();
            }
            return heaviestFirst();
        }

        private void findHeaviestEdgesOut(int lane, int from, int to) {
            long[] keys = bestKeys[lane];
            long[] edges = bestEdges[lane];
            for (int source = from; source < to; source++) {
                int own = labels[source];
                for (long edge = graph.rowStart(source), end = graph.rowEnd(source); edge < end; edge++) {
                    int other = labels[graph.targets().get(edge)];
                    if (other == own) {
                        continue;
                    }
                    long key = (order.rank(graph.weights().get(edge)) << 28) | (Hashing.hash(0, edge) >>> 36);
                    if (key > keys[own]) {
                        keys[own] = key;
                        edges[own] = edge;
                    }
                    if (key > keys[other]) {
                        keys[other] = key;
                        edges[other] = edge;
                    }
                }
            }
        }

        private void joinAlongHeaviestEdges() {
            for (int node = 0; node < labels.length; node++) {
                job.tick(node);
                int best = 0;
                for (int lane = 1; labels[node] == node && lane < bestKeys.length; lane++) {
                    best = bestKeys[lane][node] > bestKeys[best][node] ? lane : best;
                }
                long edge = bestEdges[best][node];
                if (bestKeys[best][node] >= 0
                        && components.join(graph.source(edge), graph.targets().get(edge))) {
                    chosen[size++] = edge;
                }
            }
        }

        private SpanningForest heaviestFirst() {
            long[] ranks = new long[size];
            Arrays.setAll(ranks, i -> order.rank(graph.weights().get(chosen[i])));
            int[] sorted = new int[size];
            Arrays.setAll(sorted, i -> i);
            IntArrays.mergeSort(sorted, (a, b) -> Long.compare(ranks[b], ranks[a]));
            SpanningForest forest = new SpanningForest(new int[size], new int[size], new double[size]);
            for (int i = 0; i < size; i++) {
                long edge = chosen[sorted[i]];
                forest.sources[i] = graph.source(edge);
                forest.targets[i] = graph.targets().get(edge);
                forest.weights[i] = graph.weights().get(edge);
            }
            return forest;
        }
    }
}
