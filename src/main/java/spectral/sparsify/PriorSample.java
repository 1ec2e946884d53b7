package spectral.sparsify;

import spectral.graph.Graph;

/**
 * What a sample is drawn from: a graph G, or an earlier sample of it.
 *
 * @param graph its edges, with weights that make it equal G in expectation
 * @param own the same edges with their weights in G; the ratio of the two is an edge's chance so far
 * @param degrees those of G
 */
record PriorSample(Graph graph, Graph own, double[] degrees) {
    static PriorSample whole(Graph graph) {
        return new PriorSample(graph, graph, graph.degrees());
    }

    double chance(long edge) {
        return own.weights().get(edge) / graph.weights().get(edge);
    }
}
