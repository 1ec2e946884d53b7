package spectral.neo4j.maintain;

import spectral.graph.Graph;
import spectral.graph.Pairs;
import spectral.graph.SignedGraph;

/** Edges on the heap, that were read and are held back. */
final class Chunk {
    static final int CAPACITY = 1 << 14;

    final long[] ids = new long[CAPACITY];
    final long[] sources = new long[CAPACITY];
    final long[] targets = new long[CAPACITY];
    final double[] weights = new double[CAPACITY];
    int size;

    void add(long id, long source, long target, double weight) {
        ids[size] = id;
        sources[size] = source;
        targets[size] = target;
        weights[size++] = weight;
    }

    /** Once the ends are node numbers. Edges with a negative weight are folded. */
    void drainInto(Graph.Edges edges) {
        for (int at = 0; at < size; at++) {
            long pair = SignedGraph.fold((int) sources[at], (int) targets[at], weights[at]);
            edges.visit(Pairs.first(pair), Pairs.second(pair), Math.abs(weights[at]));
        }
        size = 0;
    }
}
