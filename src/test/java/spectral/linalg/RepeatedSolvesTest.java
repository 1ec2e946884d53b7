package spectral.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.graph.Graph;
import spectral.graph.SpanningForest;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.TestGraph;

/** Each demand is made from known potentials, which the solve must find again. */
class RepeatedSolvesTest {
    private static final int HALF = 1000;
    private static final double TOLERANCE = 1e-3;

    @Test
    void degreesServeGraphsThatMixWell() {
        assertThat(keepsDegreesWhileSolving(twoExpanders().beside(new TestGraph(3)), 1))
                .isTrue();
    }

    @Test
    void degreesAreGivenUpOnAGrid() {
        assertThat(keepsDegreesWhileSolving(Graphs.grid(100, 100), 1)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-4, 1e-8, 1e-11})
    void theEnergyOfAWeakBridgeIsNotMissed(double bridge) {
        keepsDegreesWhileSolving(twoExpanders().add(5, HALF + 5, bridge), 100 / Math.sqrt(bridge));
    }

    private static TestGraph twoExpanders() {
        return Graphs.random(HALF, 0.02, 0, 1).beside(Graphs.random(HALF, 0.02, 0, 2));
    }

    /** The nodes from {@link #HALF} on lie higher by {@code step}. */
    private static boolean keepsDegreesWhileSolving(TestGraph input, double step) {
        return Jobs.call(job -> {
            Graph graph = input.build(job);
            Grounding grounding = Grounding.of(graph, SpanningForest.of(job, graph));
            RepeatedSolves solves =
                    LaplacianSolver.of(job, graph, graph, grounding, 1).forRepeatedSolves();
            Random random = new Random(1);
            for (int round = 0; round < 5; round++) {
                double[] known = new double[graph.nodeCount()];
                Arrays.setAll(known, node -> random.nextGaussian() + (node < HALF ? 0 : step));
                double[] x = new double[known.length];
                graph.forEachEdge(job, (source, target, weight) -> {
                    grounding.addFlow(source, target, weight * (known[source] - known[target]), x);
                });
                assertThat(solves.solve(x, TOLERANCE, 100)).isTrue();
                double[] error = grounding.toPotentials(x);
                Arrays.setAll(error, node -> error[node] - known[node]);
                assertThat(Math.sqrt(energy(input, error) / energy(input, known)))
                        .isLessThan(2 * TOLERANCE);
                assertThat(x[grounding.rootOf(0)]).isZero();
            }
            return solves.usesDegrees();
        });
    }

    private static double energy(TestGraph graph, double[] x) {
        return graph.edges().stream()
                .mapToDouble(edge -> edge.weight() * Math.pow(x[edge.source()] - x[edge.target()], 2))
                .sum();
    }
}
