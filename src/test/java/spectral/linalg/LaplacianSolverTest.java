package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** Resistances from solves, against closed forms. */
class LaplacianSolverTest {
    @Test
    void aCompleteGraph() {
        assertThat(resistance(Graphs.complete(50), 3, 17, 30)).isCloseTo(2.0 / 50, withinPercentage(1e-7));
    }

    @Test
    void aLongCycleBesideAnotherComponent() {
        TestGraph cycle = new TestGraph(1000);
        for (int node = 0; node < 1000; node++) {
            cycle.add(node, (node + 1) % 1000, 1);
        }
        assertThat(resistance(cycle.beside(Graphs.complete(5)), 0, 300, 5))
                .isCloseTo(300 * 700 / 1000.0, withinPercentage(1e-7));
    }

    @Test
    void aGridConvergesInFarFewerIterationsThanItIsWide() {
        // The infinite grid has 1/2 between neighbours, and a finite one slightly more.
        assertThat(resistance(Graphs.grid(200, 200), 20100, 20101, 70)).isBetween(0.5, 0.5001);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e-11, 1e-16, 1e-40, 1e-300})
    void aWeakBridgeSpoilsNeitherItselfNorTheCliquesBehindIt(double bridge) {
        TestGraph graph = Graphs.cliqueChain(30, bridge, 1, 1, 1);
        assertThat(resistance(graph, 0, 89, 40)).isCloseTo(2 / bridge, withinPercentage(1e-5 + 10 * bridge));
        assertThat(resistance(graph, 70, 80, 40)).isCloseTo(2.0 / 30, withinPercentage(1e-4));
    }

    @Test
    void aBlockSolvesEachOfItsVectors() {
        Jobs.call(job -> {
            double[] x = new double[40 * Kernels.WIDTH];
            for (int column = 1; column < Kernels.WIDTH; column++) {
                x[column * Kernels.WIDTH + column] = column;
                x[39 * Kernels.WIDTH + column] = -column;
            }
            assertThat(solver(job, Graphs.complete(40).build(job)).forBlocks().solve(x, 1e-10, 50))
                    .isTrue();
            for (int column = 0; column < Kernels.WIDTH; column++) {
                assertThat(x[column * Kernels.WIDTH + column] - x[39 * Kernels.WIDTH + column])
                        .isCloseTo(column * 2.0 / 40, withinPercentage(1e-6));
            }
            return x;
        });
    }

    @Test
    void runningOutOfIterationsIsReported() {
        boolean converged = Jobs.call(job -> {
            double[] x = new double[900];
            x[0] = 1;
            x[899] = -1;
            return solver(job, Graphs.grid(30, 30).build(job)).forVectors().solve(x, 1e-10, 2);
        });
        assertThat(converged).isFalse();
    }

    private static double resistance(TestGraph input, int source, int target, int maxIterations) {
        return Jobs.call(job -> {
            Graph graph = input.build(job);
            LaplacianSolver solver = solver(job, graph);
            double[] x = new double[graph.nodeCount()];
            solver.grounding().addFlow(source, target, 1, x);
            assertThat(solver.forVectors().solve(x, 1e-9, maxIterations)).isTrue();
            return solver.grounding().drop(source, target, x) / graph.trueWeight(1);
        });
    }

    private static LaplacianSolver solver(Job job, Graph graph) {
        return new LaplacianSolver(
                job, graph, ApproximateCholesky.of(job, graph, Grounding.of(graph, SpanningForest.of(job, graph)), 1));
    }
}
