package spectral.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import spectral.sparsify.Measurement;
import spectral.testing.TestGraph.Edge;

/**
 * The exact generalized eigenvalues of (L_H, L_G), by dense algebra, sharing no code with the product. Both matrices are
 * written in the basis of G's maximum spanning forest, scaled by its weights, where L_G is well conditioned however far
 * apart the weights lie. No edge of H may join two components of G.
 */
public final class DenseJudge {
    private final int[] parents;
    private final int[] depths;
    private final int[] coordinates;
    private final double[] scales;
    private final int size;
    private final DMatrixRMaj inverseFactor;

    public DenseJudge(TestGraph graph) {
        int nodes = graph.nodeCount();
        parents = new int[nodes];
        depths = new int[nodes];
        coordinates = new int[nodes];
        scales = new double[nodes];
        size = growForest(graph);
        var cholesky = DecompositionFactory_DDRM.chol(size, true);
        if (!cholesky.decompose(laplacian(graph))) {
            throw new AssertionError("The graph's Laplacian is not positive definite.");
        }
        inverseFactor = cholesky.getT(null);
        TriangularSolver_DDRM.invertLower(inverseFactor.data, size);
    }

    public static Measurement measure(TestGraph graph, TestGraph candidate) {
        return new DenseJudge(graph).measure(candidate);
    }

    public Measurement measure(TestGraph candidate) {
        DMatrixRMaj half = CommonOps_DDRM.mult(inverseFactor, laplacian(candidate), null);
        DMatrixRMaj pencil = CommonOps_DDRM.multTransB(half, inverseFactor, null);
        var eigen = DecompositionFactory_DDRM.eig(size, false, true);
        if (!eigen.decompose(pencil)) {
            throw new AssertionError("The eigenvalues did not converge.");
        }
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            low = Math.min(low, eigen.getEigenvalue(i).real);
            high = Math.max(high, eigen.getEigenvalue(i).real);
        }
        return new Measurement(low, high);
    }

    /** Prim's method. Returns the number of forest edges. */
    private int growForest(TestGraph graph) {
        int nodes = graph.nodeCount();
        double[][] weights = new double[nodes][nodes];
        for (Edge edge : graph.edges()) {
            weights[edge.source()][edge.target()] += edge.weight();
            weights[edge.target()][edge.source()] += edge.weight();
        }
        boolean[] reached = new boolean[nodes];
        double[] best = new double[nodes];
        Arrays.fill(parents, -1);
        int count = 0;
        for (int round = 0; round < nodes; round++) {
            int next = -1;
            for (int node = 0; node < nodes; node++) {
                next = !reached[node] && (next < 0 || best[node] > best[next]) ? node : next;
            }
            reached[next] = true;
            if (parents[next] >= 0) {
                depths[next] = depths[parents[next]] + 1;
                coordinates[next] = count++;
                scales[next] = 1 / Math.sqrt(best[next]);
            }
            for (int node = 0; node < nodes; node++) {
                if (!reached[node] && weights[next][node] > best[node]) {
                    best[node] = weights[next][node];
                    parents[node] = next;
                }
            }
        }
        return count;
    }

    private DMatrixRMaj laplacian(TestGraph graph) {
        DMatrixRMaj matrix = new DMatrixRMaj(size, size);
        record Step(int coordinate, double value) {}
        List<Step> path = new ArrayList<>();
        for (Edge edge : graph.edges()) {
            path.clear();
            double root = Math.sqrt(edge.weight());
            for (int a = edge.source(), b = edge.target(); a != b; ) {
                if (depths[a] >= depths[b]) {
                    path.add(new Step(coordinates[a], root * scales[a]));
                    a = parents[a];
                } else {
                    path.add(new Step(coordinates[b], -root * scales[b]));
                    b = parents[b];
                }
            }
            for (Step row : path) {
                for (Step column : path) {
                    matrix.data[row.coordinate * size + column.coordinate] += row.value * column.value;
                }
            }
        }
        return matrix;
    }
}
