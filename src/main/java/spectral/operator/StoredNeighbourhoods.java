package spectral.operator;

import spectral.graph.Graph;
import spectral.linalg.RowMatrix;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** A node's edges to lower nodes, and then its own row. */
record StoredNeighbourhoods(Graph graph, RowMatrix lower) implements Neighbourhoods {
    @Override
    public void forEachNeighbour(int node, Visitor visitor) {
        visit(lower.columns(node), lower.values(node), visitor);
        visit(graph.rowTargets(node), graph.rowWeights(node), visitor);
    }

    @Override
    public long work(int node) {
        return (long) lower.columns(node).length() + graph.rowTargets(node).length();
    }

    static void visit(IntArray.Slice nodes, DoubleArray.Slice weights, Visitor visitor) {
        for (int i = 0; i < nodes.length(); i++) {
            visitor.visit(nodes.get(i), weights.get(i));
        }
    }
}
