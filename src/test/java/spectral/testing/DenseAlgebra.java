package spectral.testing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import spectral.testing.TestGraph.Edge;

/** Resistances, potentials and eigenvalues of a connected graph by EJML, sharing no code with the product. */
public final class DenseAlgebra {
    private final int size;
    private final DMatrixRMaj laplacian;
    // Of L + 1·1ᵀ/n, which acts as the pseudoinverse of L on vectors that sum to zero.
    private final DMatrixRMaj inverse;

    public DenseAlgebra(TestGraph graph) {
        size = graph.nodeCount();
        laplacian = new DMatrixRMaj(size, size);
        for (Edge edge : graph.edges()) {
            laplacian.add(edge.source(), edge.source(), edge.weight());
            laplacian.add(edge.target(), edge.target(), edge.weight());
            laplacian.add(edge.source(), edge.target(), -edge.weight());
            laplacian.add(edge.target(), edge.source(), -edge.weight());
        }
        inverse = laplacian.copy();
        CommonOps_DDRM.add(inverse, 1.0 / size);
        require(CommonOps_DDRM.invert(inverse));
    }

    public double resistance(int a, int b) {
        return inverse.get(a, a) + inverse.get(b, b) - 2 * inverse.get(a, b);
    }

    /** With mean zero, for demands that sum to zero. */
    public double[] potentials(double[] demands) {
        return CommonOps_DDRM.mult(inverse, new DMatrixRMaj(demands), null).data;
    }

    public double[] potentials(double[] demands, double[] diagonal) {
        DMatrixRMaj matrix = CommonOps_DDRM.add(laplacian, CommonOps_DDRM.diag(diagonal), null);
        DMatrixRMaj solution = new DMatrixRMaj(size, 1);
        require(CommonOps_DDRM.solve(matrix, new DMatrixRMaj(demands), solution));
        return solution.data;
    }

    public double[] times(double[] vector) {
        return CommonOps_DDRM.mult(laplacian, new DMatrixRMaj(vector), null).data;
    }

    /** The diagonal of M in L·x = λ·M·x. */
    public double[] masses(boolean normalized) {
        return IntStream.range(0, size)
                .mapToDouble(node -> normalized ? laplacian.get(node, node) : 1)
                .toArray();
    }

    /** Rising, and without the first, which is 0. */
    public double[] eigenvalues(boolean normalized) {
        double[] roots = Arrays.stream(masses(normalized)).map(Math::sqrt).toArray();
        DMatrixRMaj matrix = laplacian.copy();
        CommonOps_DDRM.divideRows(roots, matrix);
        CommonOps_DDRM.divideCols(matrix, roots);
        var eigen = DecompositionFactory_DDRM.eig(size, false, true);
        require(eigen.decompose(matrix));
        return IntStream.range(0, size)
                .mapToDouble(i -> eigen.getEigenvalue(i).real)
                .sorted()
                .skip(1)
                .toArray();
    }

    private static void require(boolean succeeded) {
        if (!succeeded) {
            throw new AssertionError("The dense decomposition failed.");
        }
    }

    /** The x of (D − α·A)·x = (1 − α)·s, on any graph. It is summed as a series of positive terms, so even its tiniest entries are precise. */
    public static double[] diffusion(TestGraph graph, double damping, double[] sources) {
        double[] degrees = degrees(graph);
        double[] term = IntStream.range(0, sources.length)
                .mapToDouble(node -> degrees[node] == 0 ? 0 : (1 - damping) * sources[node] / degrees[node])
                .toArray();
        double[] x = new double[term.length];
        for (boolean changed = true; changed; ) {
            changed = false;
            double[] next = new double[term.length];
            for (Edge edge : graph.edges()) {
                next[edge.source()] += damping * edge.weight() / degrees[edge.source()] * term[edge.target()];
                next[edge.target()] += damping * edge.weight() / degrees[edge.target()] * term[edge.source()];
            }
            for (int node = 0; node < x.length; node++) {
                changed |= x[node] + 100 * term[node] != x[node];
                x[node] += term[node];
            }
            term = next;
        }
        return x;
    }

    /** One label's scores, where a node that is not known is negative. Its sweeps add only positive terms, so that a tiny score keeps its digits. */
    public static double[] spreadFromFixed(TestGraph graph, int[] known, int label, double damping) {
        double[] degrees = degrees(graph);
        double[] x =
                IntStream.of(known).mapToDouble(own -> own == label ? 1 : 0).toArray();
        for (int sweep = 0; sweep < 2000; sweep++) {
            double[] sums = new double[x.length];
            for (TestGraph.Edge edge : graph.edges()) {
                sums[edge.source()] += edge.weight() * x[edge.target()];
                sums[edge.target()] += edge.weight() * x[edge.source()];
            }
            Arrays.setAll(
                    x, node -> known[node] >= 0 || sums[node] == 0 ? x[node] : damping * sums[node] / degrees[node]);
        }
        return x;
    }

    public static double[] degrees(TestGraph graph) {
        double[] degrees = new double[graph.nodeCount()];
        for (Edge edge : graph.edges()) {
            degrees[edge.source()] += edge.weight();
            degrees[edge.target()] += edge.weight();
        }
        return degrees;
    }
}
