package spectral.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** The exact ε of a signed graph's stand-in, by dense algebra on the two matrices themselves, with no cover. */
public final class SignedJudge {
    private SignedJudge() {}

    /** The worse of the signed energy's and the absolute weights'. */
    public static double epsilon(TestGraph graph, TestGraph candidate) {
        return Math.max(
                epsilon(matrix(graph, true), matrix(candidate, true)),
                epsilon(matrix(graph, false), matrix(candidate, false)));
    }

    /** For two positive semidefinite matrices, of which the second has no energy where the first has none. */
    public static double epsilon(DMatrixRMaj whole, DMatrixRMaj sample) {
        var eigen = DecompositionFactory_DDRM.eig(whole.numRows, true, true);
        assertThat(eigen.decompose(whole.copy())).isTrue();
        double noise = 1e-10 * CommonOps_DDRM.elementMaxAbs(whole);
        DMatrixRMaj basis = new DMatrixRMaj(whole.numRows, whole.numRows);
        int rank = 0;
        for (int i = 0; i < whole.numRows; i++) {
            DMatrixRMaj vector = eigen.getEigenVector(i);
            double value = eigen.getEigenvalue(i).real;
            if (value > noise) {
                CommonOps_DDRM.divide(vector, Math.sqrt(value));
                System.arraycopy(vector.data, 0, basis.data, whole.numRows * rank++, whole.numRows);
            } else {
                assertThat(CommonOps_DDRM.dot(vector, CommonOps_DDRM.mult(sample, vector, null)))
                        .isLessThan(100 * noise);
            }
        }
        basis.reshape(rank, whole.numRows, true);
        var ratios = DecompositionFactory_DDRM.eig(rank, false, true);
        assertThat(ratios.decompose(CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(basis, sample, null), basis, null)))
                .isTrue();
        return IntStream.range(0, rank)
                .mapToDouble(i -> Math.abs(ratios.getEigenvalue(i).real - 1))
                .max()
                .orElse(0);
    }

    /** The same question for thousands of nodes, by dense Cholesky factorizations. A hair on the diagonal lets null vectors pass. */
    public static boolean isWithin(TestGraph graph, TestGraph candidate, double epsilon) {
        return Stream.of(true, false)
                .allMatch(signed -> Stream.of(1, -1).allMatch(side -> {
                    DMatrixRMaj difference = CommonOps_DDRM.add(
                            epsilon + side, matrix(graph, signed), -side, matrix(candidate, signed), null);
                    IntStream.range(0, graph.nodeCount()).forEach(node -> difference.add(node, node, 1e-8));
                    return DecompositionFactory_DDRM.chol(graph.nodeCount(), true)
                            .decompose(difference);
                }));
    }

    public static DMatrixRMaj matrix(TestGraph graph, boolean signed) {
        DMatrixRMaj matrix = new DMatrixRMaj(graph.nodeCount(), graph.nodeCount());
        for (TestGraph.Edge edge : graph.edges()) {
            double size = Math.abs(edge.weight());
            matrix.add(edge.source(), edge.source(), size);
            matrix.add(edge.target(), edge.target(), size);
            matrix.add(edge.source(), edge.target(), signed ? -edge.weight() : -size);
            matrix.add(edge.target(), edge.source(), signed ? -edge.weight() : -size);
        }
        return matrix;
    }

    /** A complete graph of two factions, the even nodes and the odd. */
    public static TestGraph factions(int nodes) {
        TestGraph graph = new TestGraph(nodes);
        Graphs.random(nodes, 1, 0.5, 1)
                .edges()
                .forEach(e -> graph.add(
                        e.source(), e.target(), (e.source() + e.target()) % 2 == 0 ? e.weight() : -e.weight()));
        return graph;
    }

    /** A complete graph with random signs, where every tenth pair has ties of both. */
    public static TestGraph mixed(int nodes) {
        Random random = new Random(2);
        TestGraph graph = new TestGraph(nodes);
        for (TestGraph.Edge e : Graphs.random(nodes, 1, 1, 2).edges()) {
            double weight = random.nextBoolean() ? e.weight() : -e.weight();
            graph.add(e.source(), e.target(), weight)
                    .add(e.target(), e.source(), random.nextInt(10) == 0 ? -2 * weight : 0);
        }
        return graph;
    }
}
