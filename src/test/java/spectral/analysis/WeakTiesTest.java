package spectral.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import spectral.graph.Graph;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Vectors;
import spectral.operator.StoredOperator;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.Jobs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** Flows and spectra of graphs whose parts hang together by very little. */
class WeakTiesTest {
    @Test
    void allOfAUnitFlowCrossesEachEdgeOfAPath() {
        for (int orders = 1; orders < 300; orders += orders < 30 ? 1 : 30) {
            TestGraph path = new TestGraph(4)
                    .add(0, 1, 0.3)
                    .add(1, 2, Math.pow(10, -orders))
                    .add(2, 3, 0.7);
            assertThat(currents(path, 0, 3)).as("1e-%d", orders).containsExactly(new double[] {1, 1, 1}, within(1e-7));
        }
    }

    /** Behind a wall this weak each half is at one potential, so the wall's edges share the flow by weight. */
    @Test
    void aWallOfAnyWeaknessSharesTheFlowByWeight() {
        int side = 12;
        for (int orders = 8; orders < 300; orders += orders < 30 ? 1 : 30) {
            Random random = new Random(orders);
            TestGraph grid = new TestGraph(side * side);
            double wall = 0;
            for (Edge edge : Graphs.grid(side, side).edges()) {
                double weight = (0.5 + random.nextDouble()) * (isInWall(edge, side) ? Math.pow(10, -orders) : 1);
                wall += isInWall(edge, side) ? weight : 0;
                grid.add(edge.source(), edge.target(), weight);
            }
            double[] currents = currents(grid, 0, side * side - 1);
            double[] outflows = new double[side * side];
            for (int i = 0; i < currents.length; i++) {
                Edge edge = grid.edges().get(i);
                outflows[edge.source()] += currents[i];
                outflows[edge.target()] -= currents[i];
                if (isInWall(edge, side)) {
                    assertThat(currents[i]).as("1e-%d", orders).isCloseTo(edge.weight() / wall, within(1e-6));
                }
            }
            outflows[0]--;
            outflows[side * side - 1]++;
            assertThat(outflows).containsExactly(new double[side * side], within(1e-7));
        }
    }

    @Test
    void threeSeparatedClustersAreToldApart() {
        double[][] points = new double[30][];
        Arrays.setAll(points, i -> new double[] {i % 10 * 0.5 + new double[] {0, 10.5, 24}[i / 10]});
        for (long seed = 1; seed <= 6; seed++) {
            Spectrum spectrum = spectrum(kernel(points), new Spectrum.Options(2, true, 1e-7, 3000, seed));
            assertThat(spectrum.convergence().converged()).isTrue();
            for (int a = 0; a < 30; a++) {
                for (int b = 0; b < a; b++) {
                    double[] x = spectrum.vectors().get(0);
                    double[] y = spectrum.vectors().get(1);
                    assertThat(Math.hypot(x[a] - x[b], y[a] - y[b]))
                            .isBetween(a / 10 == b / 10 ? 0 : 0.3, a / 10 == b / 10 ? 1e-6 : 1);
                }
            }
        }
    }

    @Test
    @Tag("long")
    void gaussianKernelsOnClustersGiveEigenvectorsAtEveryNode() {
        Random random = new Random(1);
        int judged = 0;
        for (int round = 0; round < 400; round++) {
            int clusters = 2 + random.nextInt(6);
            TestGraph graph = kernel(clusteredPoints(clusters, random));
            int count = 1 + random.nextInt(clusters + 2);
            boolean normalized = round % 3 > 0;
            Spectrum found = spectrum(graph, new Spectrum.Options(count, normalized, 1e-8, 500, round));
            assertThat(found.convergence().converged()).as("round %d", round).isTrue();
            if (found.nodesLeftOut() == 0) {
                judged++;
                DenseAlgebra dense = new DenseAlgebra(graph);
                assertThat(found.values())
                        .containsExactly(Arrays.copyOf(dense.eigenvalues(normalized), count), within(1e-9));
                for (int i = 0; i < count; i++) {
                    assertSolves(
                            dense,
                            normalized,
                            found.values()[i],
                            found.vectors().get(i));
                }
            }
        }
        assertThat(judged).isGreaterThan(350);
    }

    @Test
    void theSeedChoosesNeitherTheSignNorTheSidesOfASimpleEigenvector() {
        for (TestGraph graph : List.of(
                NamedGraphs.path(2),
                NamedGraphs.path(4),
                NamedGraphs.path(5),
                NamedGraphs.path(300),
                Graphs.grid(3, 8))) {
            Set<String> sides = new HashSet<>();
            for (long seed = 1; seed <= 12; seed++) {
                Spectrum found = spectrum(graph, new Spectrum.Options(1, seed % 2 == 0, 1e-6, 3000, seed));
                double[] vector = found.vectors().get(0);
                assertThat(found.convergence().converged()).isTrue();
                assertThat(vector[0]).isBetween(1e-9, 1.0);
                sides.add(Arrays.toString(Jobs.call(
                                job -> SweepCut.of(job, new StoredOperator(graph.build(job)), found.members(), vector))
                        .upperSide()));
            }
            assertThat(sides).hasSize(1);
        }
    }

    private static void assertSolves(DenseAlgebra dense, boolean normalized, double value, double[] vector) {
        double[] masses = dense.masses(normalized);
        double[] image = dense.times(vector);
        for (int node = 0; node < vector.length; node++) {
            assertThat(image[node] / masses[node]).isCloseTo(value * vector[node], within(1e-4));
        }
    }

    private static boolean isInWall(Edge edge, int side) {
        return edge.source() % side == side / 2 - 1 && edge.target() % side == side / 2;
    }

    /** For a graph whose edges are listed in the order of their ends. */
    private static double[] currents(TestGraph input, int from, int to) {
        double[] demands = new double[input.nodeCount()];
        demands[from] = 1;
        demands[to] = -1;
        return Jobs.call(job -> {
            Graph graph = input.build(job);
            Potentials flow = new Potentials(
                    job,
                    graph,
                    node -> false,
                    Preconditioning.Choice.of(Preconditioning.of(job, graph, 1, 1)),
                    demands,
                    new Potentials.Limits(1e-8, 1000),
                    String::valueOf);
            assertThat(flow.convergence().converged())
                    .as("%s", flow.convergence())
                    .isTrue();
            return LongStream.range(0, input.size()).mapToDouble(flow::current).toArray();
        });
    }

    private static Spectrum spectrum(TestGraph graph, Spectrum.Options options) {
        return Jobs.call(1, job -> Spectrum.of(job, new StoredOperator(graph.build(job)), null, options));
    }

    /** With an outlier among them. */
    private static double[][] clusteredPoints(int clusters, Random random) {
        int dimensions = 1 + random.nextInt(3);
        double width = 3 + 22 * random.nextDouble();
        double spread = 0.2 + 1.5 * random.nextDouble();
        double[][] points = new double[clusters * (4 + random.nextInt(15))][dimensions];
        for (int node = 0; node < points.length; node++) {
            for (int axis = 0; axis < dimensions; axis++) {
                points[node][axis] = node < clusters
                        ? width * random.nextDouble()
                        : points[node % clusters][axis] + (node == clusters ? 7 : spread) * random.nextGaussian();
            }
        }
        return points;
    }

    private static TestGraph kernel(double[][] points) {
        TestGraph graph = new TestGraph(points.length);
        for (int a = 0; a < points.length; a++) {
            for (int b = a + 1; b < points.length; b++) {
                double squared = 0;
                for (int axis = 0; axis < points[a].length; axis++) {
                    squared += Math.pow(points[a][axis] - points[b][axis], 2);
                }
                graph.add(a, b, squared < 690 ? Math.exp(-squared) : 0);
            }
        }
        return graph;
    }

    /** The band is too slow for its degrees, and the weak cut too weak. */
    @Test
    void aDenseGraphIsFactoredWhereItsDegreesWouldNotDo() {
        TestGraph band = new TestGraph(4000);
        IntStream.range(0, 3940 * 60).forEach(i -> band.add(i / 60, i / 60 + 1 + i % 60, 1));
        TestGraph cliques = Graphs.cliqueChain(110, 1e-9, 1, 1);
        for (TestGraph graph : List.of(band, cliques, Graphs.random(200, 0.9, 1, 1))) {
            double[] demands = new double[graph.nodeCount()];
            demands[graph.edges().get(graph.size() - 1).source()] = 1;
            demands[50] = -1;
            Potentials.Limits limits = new Potentials.Limits(1e-8, 100);
            Jobs.run(job -> {
                Graph built = graph.build(job);
                LinearSystem system = new LinearSystem(new StoredOperator(built), demands, limits, String::valueOf);
                LinearSystem.Solution found = system.solve(job, (ApproximateCholesky) null, 1);
                double[] expected = system.solve(job, Preconditioning.of(job, built, 1, 1), 1)
                        .potentials();
                assertThat(found.convergence().converged()).isTrue();
                assertThat(found.potentials()).containsExactly(expected, within(1e-6 * Vectors.largestSize(expected)));
            });
        }
    }
}
