package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** The resistance, solve and spectrum procedures against dense algebra. */
class AnalysisAgreementTest {
    /** The last two have over 48 edges per node, so a stand-in is factored. */
    static Stream<TestGraph> graphs() {
        TestGraph mesh = new TestGraph(600);
        Random random = new Random(1);
        Graphs.grid(20, 30).edges().forEach(e -> mesh.add(e.source(), e.target(), Math.exp(2 * random.nextGaussian())));
        return Stream.of(
                Graphs.random(30, 0.4, 2, 2),
                mesh,
                Graphs.random(200, 0.1, 4, 3),
                Graphs.random(130, 0.9, 3, 4),
                Graphs.gaussian(140, 4, 0.05, 1e-8, 5));
    }

    @ParameterizedTest
    @MethodSource("graphs")
    @Tag("long")
    void everyProcedureAgrees(TestGraph graph) {
        Analysed stored = new Analysed(graph);
        DenseAlgebra exact = new DenseAlgebra(graph);
        checkPairs(stored, exact);
        checkEdges(stored, exact, graph);
        checkSolves(stored, exact);
        checkFlow(stored, exact, graph);
        for (boolean normalized : new boolean[] {false, true}) {
            checkEigenpairs(stored, exact, normalized);
            checkSweep(stored, exact, graph, normalized);
        }
    }

    @Test
    void aRandomRegularGraphConverges() {
        TestGraph graph = NamedGraphs.randomRegular(500, 3, 1);
        checkEigenpairs(new Analysed(graph), new DenseAlgebra(graph), false);
    }

    private static void checkPairs(Analysed stored, DenseAlgebra exact) {
        for (int count : new int[] {1, 43}) {
            int[] ends =
                    new Random(count).ints(2L * count, 0, stored.nodes.length).toArray();
            double[] found = stored.resistances(ends);
            for (int pair = 0; pair < count; pair++) {
                double expected = exact.resistance(ends[2 * pair], ends[2 * pair + 1]);
                assertThat(found[pair]).isCloseTo(expected, within(1e-8 * expected));
            }
        }
    }

    private static void checkEdges(Analysed stored, DenseAlgebra exact, TestGraph graph) {
        for (double epsilon : new double[] {0.5, 0.2, 0.03}) {
            List<Edge> found = stored.perEdge("resistance", "resistance", "epsilon", epsilon);
            long close = found.stream()
                    .filter(edge ->
                            Math.abs(edge.weight() / exact.resistance(edge.source(), edge.target()) - 1) <= epsilon)
                    .count();
            assertThat(found).hasSize(graph.size());
            assertThat((double) close / graph.size()).as("within %s", epsilon).isGreaterThanOrEqualTo(0.95);
        }
    }

    private static void checkSolves(Analysed stored, DenseAlgebra exact) {
        Random random = new Random(7);
        double[] demands = random.doubles(stored.nodes.length).toArray();
        double mean = Arrays.stream(demands).average().orElseThrow();
        double[] balanced = Arrays.stream(demands).map(demand -> demand - mean).toArray();
        double[] diagonal =
                random.doubles(demands.length).map(x -> Math.max(0, x - 0.7)).toArray();
        stored.set("any", demands);
        stored.set("balanced", balanced);
        stored.set("diagonal", diagonal);
        assertClose(stored.numbers("solve", "potential", "demandProperty", "balanced"), exact.potentials(balanced));
        assertClose(
                stored.numbers("solve", "potential", "demandProperty", "any", "diagonalProperty", "diagonal"),
                exact.potentials(demands, diagonal));
    }

    private static void checkFlow(Analysed stored, DenseAlgebra exact, TestGraph graph) {
        double[] demands = new double[graph.nodeCount()];
        demands[17] = 1;
        demands[2] = -1;
        double[] x = exact.potentials(demands);
        assertClose(
                upwardCurrents(stored),
                graph.edges().stream()
                        .mapToDouble(edge -> edge.weight() * (x[edge.source()] - x[edge.target()]))
                        .toArray());
    }

    /** From each edge's lower {@code i} to its higher one, whichever end has the lower id. */
    private static double[] upwardCurrents(Analysed stored) {
        return stored.perEdge("flow", "current", "sourceNode", stored.nodes[17], "targetNode", stored.nodes[2]).stream()
                .map(e -> e.source() < e.target() ? e : new Edge(e.target(), e.source(), -e.weight()))
                .sorted(Comparator.comparingInt(Edge::source).thenComparingInt(Edge::target))
                .mapToDouble(Edge::weight)
                .toArray();
    }

    private static void checkEigenpairs(Analysed stored, DenseAlgebra exact, boolean normalized) {
        double[] values = Arrays.copyOf(exact.eigenvalues(normalized), 4);
        double[] masses = exact.masses(normalized);
        assertThat(stored.eigenvalue("normalized", normalized)).isCloseTo(values[0], within(1e-8 * values[0]));
        assertClose(stored.eigenvalues("normalized", normalized, "embeddingDimension", 4), values);
        checkEigenvector(exact, masses, values[0], stored.numbers("fiedler", "value", "normalized", normalized));
        List<Value> points =
                stored.perNode("embedding", "embedding", "normalized", normalized, "embeddingDimension", 4);
        for (int i = 0; i < values.length; i++) {
            int column = i;
            checkEigenvector(
                    exact,
                    masses,
                    values[i],
                    points.stream()
                            .mapToDouble(point -> point.get(column).asDouble())
                            .toArray());
        }
    }

    private static void checkEigenvector(DenseAlgebra exact, double[] masses, double value, double[] vector) {
        assertClose(
                exact.times(vector),
                IntStream.range(0, vector.length)
                        .mapToDouble(node -> value * masses[node] * vector[node])
                        .toArray());
        assertThat(Arrays.stream(vector).map(x -> x * x).sum()).isCloseTo(1, within(1e-12));
        assertThat(Arrays.stream(vector).max().orElseThrow()).isEqualTo(largestSize(vector));
    }

    private static void checkSweep(Analysed stored, DenseAlgebra exact, TestGraph graph, boolean normalized) {
        double[] vector = stored.numbers("fiedler", "value", "normalized", normalized, "tolerance", 1e-6);
        double least = Arrays.stream(vector)
                .sorted()
                .skip(1)
                .map(threshold -> cut(graph, vector, threshold).conductance)
                .min()
                .orElseThrow();
        Record summary = stored.call("partition.stats", "normalized", normalized);
        Cut sides = cut(graph, stored.numbers("partition", "side", "normalized", normalized), 1);
        double lambda = exact.eigenvalues(true)[0];
        assertThat(summary.get("conductance").asDouble())
                .isCloseTo(least, within(1e-9 * least))
                .isCloseTo(sides.conductance, within(1e-9 * least))
                .isBetween(lambda / 2, normalized ? Math.sqrt(2 * lambda) : 1);
        assertThat(summary.get("cutWeight").asDouble()).isCloseTo(sides.weight, within(1e-9 * sides.weight));
        assertThat(summary.get("lowerBound").asDouble()).isBetween(0.9999 * lambda / 2, (1 + 1e-9) * lambda / 2);
    }

    private record Cut(double weight, double conductance) {}

    private static Cut cut(TestGraph graph, double[] vector, double threshold) {
        double weight = 0;
        double[] volumes = new double[2];
        for (Edge edge : graph.edges()) {
            int first = vector[edge.source()] >= threshold ? 1 : 0;
            int second = vector[edge.target()] >= threshold ? 1 : 0;
            volumes[first] += edge.weight();
            volumes[second] += edge.weight();
            weight += first == second ? 0 : edge.weight();
        }
        return new Cut(weight, weight / Math.min(volumes[0], volumes[1]));
    }

    private static void assertClose(double[] found, double[] expected) {
        assertThat(found).containsExactly(expected, within(1e-6 * largestSize(expected)));
    }

    private static double largestSize(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElseThrow();
    }
}
