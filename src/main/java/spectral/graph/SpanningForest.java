package spectral.graph;

import java.util.Arrays;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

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
        private static final int PLACE_BITS = 29;
        private static final int TIE_BITS = 28;
        private static final long TIES = (1L << TIE_BITS) - 1;

        private final Job job;
        private final Graph graph;
        private final WeightOrder order;
        private final Components components;
        private final int[] labels;
        private final long[][] bestKeys;
        // Here an edge is the pair of its source and its place in that row.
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
            for (int source = from; source < to; source++) {
                offerRow(source, bestKeys[lane], bestEdges[lane]);
            }
        }

        private void offerRow(int source, long[] keys, long[] edges) {
            IntArray.Slice targets = graph.rowTargets(source);
            DoubleArray.Slice weights = graph.rowWeights(source);
            int own = labels[source];
            long start = graph.rowStart(source);
            long ownKey = keys[own];
            for (int i = 0; i < targets.length(); i++) {
                int other = labels[targets.get(i)];
                if (other == own) {
                    continue;
                }
                long rank = order.rank(weights.get(i)) << TIE_BITS;
                // Most edges lose by their weight alone, and need no hash.
                if ((rank | TIES) > ownKey || (rank | TIES) > keys[other]) {
                    long key = rank | (Hashing.hash(0, start + i) >>> (Long.SIZE - TIE_BITS));
                    if (key > ownKey) {
                        ownKey = key;
                        edges[own] = Pairs.of(source, i);
                    }
                    if (key > keys[other]) {
                        keys[other] = key;
                        edges[other] = Pairs.of(source, i);
                    }
                }
            }
            keys[own] = ownKey;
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
                        && components.join(Pairs.first(edge), graph.targets().get(index(edge)))) {
                    chosen[size++] = edge;
                }
            }
        }

        private SpanningForest heaviestFirst() {
            long[] keys = new long[size];
            Arrays.setAll(keys, i -> -order.rank(graph.weights().get(index(chosen[i]))) << PLACE_BITS | i);
            Arrays.sort(keys);
            SpanningForest forest = new SpanningForest(new int[size], new int[size], new double[size]);
            job.forEachRange(size, (from, to) -> {
                for (int i = (int) from; i < to; i++) {
                    long edge = chosen[(int) keys[i] & ((1 << PLACE_BITS) - 1)];
                    forest.sources[i] = Pairs.first(edge);
                    forest.targets[i] = graph.targets().get(index(edge));
                    forest.weights[i] = graph.weights().get(index(edge));
                }
            });
            return forest;
        }

        private long index(long edge) {
            return graph.rowStart(Pairs.first(edge)) + Pairs.second(edge);
        }
    }
}
