package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.neo4j.Analysed.seeded;
import static spectral.neo4j.Analysed.times;
import static spectral.neo4j.Analysed.weights;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** Bad input and extreme weights for the resistance, solve and spectrum procedures. */
class AnalysisEdgeCasesTest {
    private static final double INFINITE = Double.POSITIVE_INFINITY;
    private static final Offset<Double> CLOSE = within(1e-6);

    /** An edge 0–1, a path 2–3–4, and node 5 with no relationship. */
    private static Analysed pieces() {
        return new Analysed(NamedGraphs.path(2).beside(NamedGraphs.path(3)).beside(new TestGraph(1)));
    }

    @Test
    void resistancesAcrossComponentsAndOfANodeWithItself() {
        Analysed graph = pieces();
        assertThat(graph.resistances(0, 2, 5, 3, 3, 5)).containsOnly(INFINITE);
        assertThat(graph.resistances(0, 2)).containsExactly(INFINITE);
        assertThat(graph.resistances(3, 3, 5, 5, 4, 2)).containsExactly(new double[] {0, 0, 2}, CLOSE);
        assertThat(graph.resistances()).isEmpty();
    }

    @Test
    void aNodeIsGivenAsItselfOrByEitherIdButNotOnceDeleted() {
        Analysed graph = pieces();
        List<Record> rows = graph.db.run("""
                MATCH (a:N {i: 2}), (b:N {i: 4})
                CALL spectral.resistance.pairs([[a, id(b)], [elementId(a), b]], $config) YIELD source, targetNodeId, resistance
                RETURN source = a AND targetNodeId = id(b) AND abs(resistance - 2) < 1e-9""", "config", seeded());
        assertThat(rows).extracting(row -> row.get(0).asBoolean()).containsExactly(true, true);
        assertThat(graph.db.errorOf(
                        "MATCH (a:N {i: 2}), (b:N {i: 4}) DETACH DELETE b WITH a, b"
                                + " CALL spectral.resistance.pairs([[a, b]], $config) YIELD resistance RETURN resistance",
                        "config",
                        seeded()))
                .contains("deleted");
        graph.db.run("MATCH (n:N {i: 4}) DETACH DELETE n");
        assertThat(graph.error("flow.stream", "sourceNode", graph.nodes[2], "targetNode", graph.nodes[4]))
                .contains("deleted");
        assertThat(graph.error("flow.stream", "sourceNode", "x", "targetNode", -1))
                .contains("'x' is not the element id");
        assertThat(graph.db.errorOf("CALL spectral.resistance.pairs([[1]], $config)", "config", seeded()))
                .contains("list of two");
    }

    @Test
    void aFlowNeedsAPath() {
        Analysed graph = pieces();
        for (int target : new int[] {2, 5}) {
            assertThat(graph.error("flow.stream", "sourceNode", graph.nodes[0], "targetNode", graph.nodes[target]))
                    .contains("no path");
        }
        assertThat(weights(
                        graph.perEdge("flow", "current", "sourceNode", graph.nodes[3], "targetNode", graph.nodes[3])))
                .containsExactly(0, 0, 0);
    }

    @Test
    void eachComponentIsSolvedAndAMissingDemandIsZero() {
        Analysed graph = pieces();
        graph.db.run("MATCH (n:N) SET n.b = [2, -2.0, 1, null, -1, 0][n.i], n.d = [1][n.i], n.zero = 0");
        assertThat(graph.numbers("solve", "potential", "demandProperty", "b"))
                .containsExactly(new double[] {1, -1, 1, 0, -1}, CLOSE);
        assertThat(graph.numbers("solve", "potential", "demandProperty", "b", "diagonalProperty", "d"))
                .containsExactly(new double[] {0, -2, 1, 0, -1}, CLOSE);
        assertThat(graph.numbers("solve", "potential", "demandProperty", "b", "diagonalProperty", "zero"))
                .containsExactly(new double[] {1, -1, 1, 0, -1}, CLOSE);
        assertThat(graph.numbers("solve", "potential", "demandProperty", "zero"))
                .containsExactly(new double[5], within(0.0));
    }

    @Test
    void badDemandsAreRefused() {
        Analysed graph = pieces();
        graph.db.run("MATCH (n:N) SET n.b = [1, 0, -1][n.i], n.d = [1][n.i], n.text = '0.5', n.nan = 0.0 / 0.0");
        assertThat(graph.error("solve.stats", "demandProperty", "b")).contains("sum to zero");
        assertThat(graph.error("solve.stats", "demandProperty", "b", "diagonalProperty", "d"))
                .contains("sum to zero");
        assertThat(graph.error("solve.stats", "demandProperty", "text")).contains("'0.5'", "toFloat");
        assertThat(graph.error("solve.stats", "demandProperty", "nan")).contains("NaN", "finite");
        assertThat(graph.error("solve.stats", "demandProperty", "d", "diagonalProperty", "b"))
                .contains("at least 0");
        assertThat(graph.error("solve.stats", "demandProperty", "txet")).contains("txet");
        assertThat(graph.error("solve.stats")).contains("demandProperty");
    }

    @Test
    void theFiedlerVectorIsOfTheLargestComponentAndAnEmbeddingOfAllLargeOnes() {
        Analysed graph = pieces();
        assertThat(graph.eigenvalue()).isCloseTo(1, CLOSE);
        assertThat(graph.call("partition.stats").get("nodesLeftOut").asLong()).isZero();
        assertThat(graph.perNode("fiedler", "value"))
                .extracting(Value::isNull)
                .containsExactly(true, true, false, false, false);
        assertThat(graph.numbers("partition", "side")).containsExactly(0, 0, 1, 1, 1);
        assertThat(graph.eigenvalues("embeddingDimension", 4, "normalized", false))
                .containsExactly(new double[] {0, 1, 2, 3}, CLOSE);
        assertThat(graph.error("embedding.stream", "embeddingDimension", 5)).contains("5 nodes", "at most 4");
        assertThat(graph.error("embedding.stream", "embeddingDimension", 1L << 40))
                .contains("embeddingDimension");
    }

    @Test
    void twoNodesAndThenNone() {
        Analysed graph = new Analysed(new TestGraph(2).add(0, 1, 4));
        assertThat(graph.resistances(0, 1)[0]).isCloseTo(0.25, CLOSE);
        assertThat(graph.eigenvalue()).isCloseTo(8, CLOSE);
        assertThat(graph.eigenvalue("normalized", true)).isCloseTo(2, CLOSE);
        assertThat(graph.numbers("partition", "side")).containsExactlyInAnyOrder(0, 1);
        graph.set("b", 1, -1);
        graph.db.run("MATCH ()-[r]->() DELETE r");
        assertThat(graph.resistances(0, 1, 1, 1)).containsExactly(INFINITE, 0);
        assertThat(graph.perEdge("resistance", "resistance")).isEmpty();
        graph.set("b", 0, 0);
        assertThat(graph.perNode("solve", "potential", "demandProperty", "b")).isEmpty();
        graph.set("b", 0, 2);
        assertThat(graph.numbers("solve", "potential", "demandProperty", "b", "diagonalProperty", "b"))
                .containsExactly(1);
        assertThat(graph.perNode("fiedler", "value")).isEmpty();
        assertThat(graph.eigenvalues("embeddingDimension", 2)).isEmpty();
        assertThat(graph.call("partition.stats").get("conductance").isNull()).isTrue();
    }

    @Test
    void nonConvergenceIsNeverSilent() {
        Analysed graph = new Analysed(Graphs.grid(15, 20));
        graph.db.run("MATCH (n:N) SET n.b = [1, -1][n.i]");
        Map<String, List<Object>> calls = Map.of(
                "solve", List.of("maxIterations", 1, "demandProperty", "b"),
                "fiedler", List.of("maxIterations", 1),
                "embedding", List.of("maxIterations", 1, "embeddingDimension", 2),
                "partition", List.of("maxIterations", 1));
        calls.forEach((name, keys) -> {
            assertThat(graph.call(name + ".stats", keys.toArray())
                            .get("didConverge")
                            .asBoolean())
                    .isFalse();
            assertThat(graph.error(name + ".stream", keys.toArray())).contains("did not converge");
            assertThat(graph.error(
                            name + ".write",
                            Stream.concat(keys.stream(), Stream.of("writeProperty", "out"))
                                    .toArray()))
                    .contains("did not converge");
        });
        assertThat(graph.db.number("MATCH (n) RETURN count(n.out)")).isZero();
        Record unreachable = graph.call("solve.stats", "demandProperty", "b", "tolerance", 1e-300);
        assertThat(unreachable.get("didConverge").asBoolean()).isFalse();
        assertThat(unreachable.get("residual").asDouble()).isLessThan(1e-12);
        assertThat(graph.db.offHeapBytes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e30})
    @Tag("long")
    void scalingTheWeightsChangesOnlyTheScale(double factor) {
        Analysed graph = new Analysed(Graphs.random(105, 0.97, 2, 1));
        graph.db.run("MATCH (n:N) SET n.b = [1, -1][n.i], n.d = n.i % 2");
        List<double[]> before = scaleFree(graph, 1);
        graph.db.run("MATCH ()-[r]->() SET r.w = r.w * $factor", "factor", factor);
        graph.db.run("MATCH (n:N) SET n.d = n.d * $factor", "factor", factor);
        List<double[]> after = scaleFree(graph, factor);
        for (int i = 0; i < before.size(); i++) {
            assertThat(after.get(i)).as("result %d", i).containsExactly(before.get(i), CLOSE);
        }
    }

    private static List<double[]> scaleFree(Analysed graph, double factor) {
        return List.of(
                times(graph.resistances(0, 9), factor),
                weights(graph.perEdge("resistance", "leverage")),
                times(graph.numbers("solve", "potential", "demandProperty", "b"), factor),
                times(graph.numbers("solve", "potential", "demandProperty", "b", "diagonalProperty", "d"), factor),
                weights(graph.perEdge("flow", "current", "sourceNode", graph.nodes[0], "targetNode", graph.nodes[9])),
                times(graph.eigenvalues("embeddingDimension", 2, "normalized", false), 1 / factor),
                graph.numbers("fiedler", "value", "normalized", true),
                graph.numbers("partition", "side"));
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 40, 100})
    void aBridgeOfTinyWeight(int size) {
        double weight = 1e-16;
        Analysed graph =
                new Analysed(Graphs.complete(size).beside(Graphs.complete(size)).add(0, size, weight));
        double[] found = graph.resistances(1, size + 1, 1, 2, size + 1, size + 2);
        assertThat(new double[] {found[0] * weight, found[1], found[2]})
                .containsExactly(new double[] {1, 2.0 / size, 2.0 / size}, CLOSE);
        List<Edge> leverages = graph.perEdge("resistance", "leverage");
        assertThat(leverages.stream()
                        .filter(e -> !(Math.abs(e.weight() / (crosses(e, size) ? 1 : 2.0 / size) - 1) <= 0.2))
                        .count())
                .isLessThanOrEqualTo(leverages.size() / 20);
        assertThat(leverages)
                .filteredOn(edge -> crosses(edge, size))
                .singleElement()
                .satisfies(edge -> assertThat(edge.weight()).isBetween(0.8, 1.0));
        assertThat(graph.perEdge("flow", "current", "sourceNode", graph.nodes[1], "targetNode", graph.nodes[size + 1]))
                .filteredOn(edge -> crosses(edge, size))
                .singleElement()
                .satisfies(edge -> assertThat(Math.abs(edge.weight())).isCloseTo(1, CLOSE));
        assertThat(graph.eigenvalue()).isCloseTo(2 * weight / size, withinPercentage(1e-4));
        Record cut = graph.call("partition.stats");
        double conductance = weight / (size * (size - 1.0));
        assertThat(cut.get("cutWeight").asDouble()).isEqualTo(weight);
        assertThat(cut.get("conductance").asDouble()).isCloseTo(conductance, withinPercentage(1e-4));
        assertThat(cut.get("lowerBound").asDouble()).isBetween(0.0, conductance * (1 + 1e-9));
    }

    /** To first order the cliques act as single nodes of mass 10, on a path whose weakest edge is its third. */
    @Test
    void manyTinyEigenvaluesAreToldApart() {
        TestGraph chain = Graphs.complete(10);
        TestGraph contracted = new TestGraph(8);
        for (int i = 1; i < 8; i++) {
            double weight = i == 3 ? 0.01 : 1;
            chain = chain.beside(Graphs.complete(10)).add(10 * i - 1, 10 * i, weight * 1e-16);
            contracted.add(i - 1, i, weight);
        }
        Analysed graph = new Analysed(chain);
        assertThat(graph.eigenvalue())
                .isCloseTo(new DenseAlgebra(contracted).eigenvalues(false)[0] * 1e-17, withinPercentage(1e-4));
        assertThat(graph.call("partition.stats").get("cutWeight").asDouble()).isCloseTo(1e-18, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-16, 1e-25, 1e-60})
    void aFloatingClusterHidesNothingElse(double weight) {
        TestGraph mesh = Graphs.grid(10, 10);
        Analysed graph = new Analysed(mesh.beside(mesh).add(0, 100, weight));
        double lowest = 2 - 2 * Math.cos(Math.PI / 10);
        assertThat(graph.eigenvalues("embeddingDimension", 3, "normalized", false))
                .containsExactly(new double[] {0, lowest, lowest}, within(1e-9));
        assertThat(graph.call("partition.stats").get("lowerBound").asDouble()).isZero();
        graph.db.run("MATCH (n:N) SET n.b = CASE n.i WHEN 100 THEN 1 WHEN 155 THEN -1 END");
        double[] x = graph.numbers("solve", "potential", "demandProperty", "b", "tolerance", 1e-14);
        assertThat(x[100] - x[155]).isCloseTo(new DenseAlgebra(mesh).resistance(0, 55), CLOSE);
        assertThat(x[100]).isCloseTo(x[0], CLOSE);
    }

    @Test
    void theLeastToleranceStillIterates() {
        assertThat(new Analysed(NamedGraphs.path(50)).eigenvalue("tolerance", Double.MIN_VALUE))
                .isCloseTo(2 - 2 * Math.cos(Math.PI / 50), within(1e-12));
    }

    private static boolean crosses(Edge edge, int size) {
        return edge.source() / size != edge.target() / size;
    }

    /** With a weak bridge, λ₂ is the bridge's weight times (1/n₁ + 1/n₂), to first order. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1e-12, 1e-16})
    void aTinyEigenvalueBetweenMeshes(double weight) {
        Analysed graph =
                new Analysed(Graphs.grid(20, 20).beside(NamedGraphs.path(100)).add(0, 400, weight));
        assertThat(graph.eigenvalue()).isCloseTo(weight * (1.0 / 400 + 1.0 / 100), withinPercentage(1e-4));
    }
}
