package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.SignedGraph;

/**
 * What a sample is drawn from: a graph G, or an earlier sample of it.
 *
 * @param graph its edges, with weights that make it equal G in expectation
 * @param own the same edges with their weights in G; the ratio of the two is an edge's probability so far
 * @param degrees those of G
 * @param folds whether the edges are the leading copies in a {@link SignedGraph}'s cover, to be drawn folded
 */
record PriorSample(Graph graph, Graph own, double[] degrees, boolean folds) {
    public PriorSample(Graph graph, Graph own, double[] degrees) {
        this(graph, own, degrees, false);
    }

    public static PriorSample whole(Graph graph) {
        return new PriorSample(graph, graph, graph.degrees());
    }

    double probability(long edge) {
        return own.weights().get(edge) / graph.weights().get(edge);
    }
}
