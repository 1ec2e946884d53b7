package spectral.testing;

import java.util.Comparator;
import java.util.stream.IntStream;
import spectral.testing.TestGraph.Edge;

/**
 * Decides exactly whether a candidate is within a given ε, for graphs too large for {@link DenseJudge} to do often:
 * (1 + ε)·L_G − L_H and L_H − (1 − ε)·L_G must both have a Cholesky factorization, once a node per component is left
 * out. Rows are ordered by degree and zeros are skipped, which spares most of the work on a sparse graph.
 */
public final class InertiaJudge {
    private final TestGraph graph;
    private final int[] rows;
    private final int size;

    public InertiaJudge(TestGraph graph) {
        this.graph = graph;
        int[] degrees = new int[graph.nodeCount()];
        int[] components = IntStream.range(0, graph.nodeCount()).toArray();
        for (Edge edge : graph.edges()) {
            degrees[edge.source()]++;
            degrees[edge.target()]++;
            components[find(components, edge.source())] = find(components, edge.target());
        }
        rows = new int[graph.nodeCount()];
        int count = 0;
        for (int node : IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingInt(a -> degrees[a]))
                .toList()) {
            rows[node] = components[node] == node ? -1 : count++;
        }
        size = count;
    }

    public boolean isWithin(TestGraph candidate, double epsilon) {
        return isPositiveDefinite(1 + epsilon, candidate, -1) && isPositiveDefinite(epsilon - 1, candidate, 1);
    }

    private boolean isPositiveDefinite(double graphFactor, TestGraph candidate, double candidateFactor) {
        double[][] matrix = new double[size][size];
        add(matrix, graph, graphFactor);
        add(matrix, candidate, candidateFactor);
        for (int pivot = 0; pivot < size; pivot++) {
            double[] pivotRow = matrix[pivot];
            if (!(pivotRow[pivot] > 0)) {
                return false;
            }
            for (int row = pivot + 1; row < size; row++) {
                if (pivotRow[row] != 0) {
                    subtract(matrix[row], pivotRow, pivotRow[row] / pivotRow[pivot], row);
                }
            }
        }
        return true;
    }

    private static void subtract(double[] row, double[] pivotRow, double factor, int from) {
        for (int column = from; column < row.length; column++) {
            row[column] -= factor * pivotRow[column];
        }
    }

    private void add(double[][] matrix, TestGraph part, double factor) {
        for (Edge edge : part.edges()) {
            int low = Math.min(rows[edge.source()], rows[edge.target()]);
            int high = Math.max(rows[edge.source()], rows[edge.target()]);
            matrix[high][high] += factor * edge.weight();
            if (low >= 0) {
                matrix[low][low] += factor * edge.weight();
                matrix[low][high] -= factor * edge.weight();
            }
        }
    }

    private static int find(int[] components, int node) {
        return components[node] == node ? node : (components[node] = find(components, components[node]));
    }
}
