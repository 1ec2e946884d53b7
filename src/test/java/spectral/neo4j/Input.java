package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.testing.Queries.map;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.neo4j.driver.Record;
import spectral.testing.CommunityJudge;
import spectral.testing.DenseAlgebra;
import spectral.testing.PathJudge;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** Some keys, the connected graph that they stand for, and a check of each procedure against dense algebra on that graph. */
record Input(TestDatabase db, Map<String, Object> keys, TestGraph graph) {
    Record call(String procedure, Object... entries) {
        return db.call(procedure, with(entries));
    }

    void sparsifies() {
        double reported = call("sparsify.write", "writeRelationshipType", "H", "replace", true, "epsilon", 0.7)
                .get("epsilon")
                .asDouble();
        assertThat(reported).isBetween(epsilonOf("H") - 1e-9, 0.7);
    }

    void verifies() {
        sparsifies();
        assertThat(call("verify", "candidateRelationshipType", "H")
                        .get("epsilon")
                        .asDouble())
                .isCloseTo(epsilonOf("H"), within(0.005));
    }

    void solves() {
        DMatrixRMaj matrix = SignedJudge.matrix(graph, true);
        nodes().forEach(node -> matrix.add(node, node, node % 2));
        DMatrixRMaj x = new DMatrixRMaj(perNode("solve", "potential", "demandProperty", "b", "diagonalProperty", "d"));
        assertThat(CommonOps_DDRM.mult(matrix, x, null).data)
                .containsExactly(nodes().mapToDouble(node -> node % 5 - 2).toArray(), within(1e-5));
    }

    void resistsInPairs() {
        assertThat(db.run(
                                "MATCH (a {i: 1}), (b {i: 7}) CALL spectral.resistance.pairs([[a, b]], $keys) YIELD resistance RETURN resistance",
                                "keys",
                                with())
                        .get(0)
                        .get(0)
                        .asDouble())
                .isCloseTo(dense().resistance(1, 7), withinPercentage(1e-4));
    }

    void resistsAlongEdges() {
        List<Edge> edges = perEdge("resistance", "resistance", with("epsilon", 1e-4));
        DenseAlgebra dense = dense();
        assertThat(edges)
                .isNotEmpty()
                .allSatisfy(edge -> assertThat(edge.weight())
                        .isCloseTo(dense.resistance(edge.source(), edge.target()), withinPercentage(0.1)));
    }

    void flows() {
        List<Edge> currents = perEdge("flow", "current", with("sourceNode", idOf(1), "targetNode", idOf(7)));
        double[] x = dense().potentials(nodes().mapToDouble(node -> node == 1 ? 1 : node == 7 ? -1 : 0)
                .toArray());
        DMatrixRMaj laplacian = SignedJudge.matrix(graph, true);
        assertThat(currents)
                .isNotEmpty()
                .allSatisfy(edge -> assertThat(edge.weight())
                        .isCloseTo(
                                -laplacian.get(edge.source(), edge.target()) * (x[edge.source()] - x[edge.target()]),
                                within(1e-6)));
    }

    void hasAFiedlerValue() {
        assertThat(call("fiedler.stats").get("eigenvalue").asDouble())
                .isCloseTo(dense().eigenvalues(false)[0], withinPercentage(1e-4));
    }

    void embeds() {
        assertThat(Analysed.doubles(
                        call("embedding.stats", "embeddingDimension", 3).get("eigenvalues")))
                .containsExactly(Arrays.copyOf(dense().eigenvalues(true), 3), within(1e-6));
    }

    void isCut() {
        double[] sides = perNode("partition", "side");
        double cut = graph.edges().stream()
                .filter(edge -> sides[edge.source()] != sides[edge.target()])
                .mapToDouble(Edge::weight)
                .sum();
        Record summary = call("partition.stats");
        assertThat(summary.get("cutWeight").asDouble()).isCloseTo(cut, withinPercentage(1e-6));
        assertThat(summary.get("lowerBound").asDouble()).isCloseTo(dense().eigenvalues(true)[0] / 2, within(1e-4));
    }

    void hasCloseness() {
        double[] scores = perNode("closeness", "score");
        DenseAlgebra dense = dense();
        nodes().forEach(node -> assertThat(scores[node])
                .isCloseTo(
                        (graph.nodeCount() - 1)
                                / nodes().mapToDouble(other -> dense.resistance(node, other))
                                        .sum(),
                        withinPercentage(1e-4)));
    }

    void isRefined() {
        hasCommunities("refine", "seedProperty", "seed");
    }

    void hasCommunities() {
        hasCommunities("communities");
    }

    void hasRelated() {
        var rows = db.run(
                "CALL spectral.related.stream($keys) YIELD node, score, error RETURN node.i, score, error",
                "keys",
                with("sourceNodes", idOf(1)));
        double[] x = DenseAlgebra.diffusion(
                graph, 0.85, nodes().mapToDouble(node -> node == 1 ? 1 : 0).toArray());
        double[] degrees = DenseAlgebra.degrees(graph);
        assertThat(rows)
                .hasSize(10)
                .allSatisfy(row -> assertThat(
                                x[row.get(0).asInt()] * degrees[row.get(0).asInt()])
                        .isCloseTo(row.get(1).asDouble(), within(row.get(2).asDouble())));
    }

    void propagates() {
        double[] confidences = perNode("propagate", "confidence", "seedProperty", "known", "balanced", false);
        int[] known = nodes().map(node -> node < 3 ? node : -1).toArray();
        List<double[]> scores = IntStream.range(0, 3)
                .mapToObj(label -> DenseAlgebra.spreadFromFixed(graph, known, label, 0.95))
                .toList();

        nodes().skip(3)
                .forEach(node -> assertThat(confidences[node])
                        .isCloseTo(
                                scores.stream().mapToDouble(x -> x[node]).max().orElseThrow()
                                        / scores.stream()
                                                .mapToDouble(x -> x[node])
                                                .sum(),
                                within(0.003)));
    }

    void isSpanned() {
        List<Edge> kept = perEdge("spanner", "weight", with("stretch", 3));

        assertThat(PathJudge.worstStretch(graph, new TestGraph(graph.nodeCount(), kept)))
                .isLessThanOrEqualTo(3);
    }

    void isMaintained() {
        db.run("CALL spectral.maintain.start('new', $keys)", "keys", with("writeRelationshipType", "NEW"));
        assertThat(epsilonOf("NEW")).isLessThanOrEqualTo(0.5);
        db.run("CALL spectral.maintain.drop('new')");
    }

    private void hasCommunities(String procedure, Object... entries) {
        long[] ids = Arrays.stream(perNode(procedure, "communityId", entries))
                .mapToLong(id -> (long) id)
                .toArray();
        assertThat(call(procedure + ".stats", entries).get("modularity").asDouble())
                .isCloseTo(CommunityJudge.modularity(graph, ids, 1), within(1e-9));
        CommunityJudge.assertConnected(graph, ids);
    }

    private Map<String, Object> with(Object... entries) {
        Map<String, Object> all = map(entries);
        all.putAll(keys);
        all.put("randomSeed", 1);
        return all;
    }

    private double epsilonOf(String type) {
        return SignedJudge.epsilon(graph, db.read(graph.nodeCount(), type, "weight"));
    }

    private DenseAlgebra dense() {
        return new DenseAlgebra(graph);
    }

    private IntStream nodes() {
        return IntStream.range(0, graph.nodeCount());
    }

    private long idOf(int node) {
        return db.number("MATCH (n {i: $i}) RETURN id(n)", "i", node);
    }

    private double[] perNode(String procedure, String column, Object... entries) {
        return db
                .run(
                        "CALL spectral.%s.stream($keys) YIELD node, %s AS x RETURN x ORDER BY node.i"
                                .formatted(procedure, column),
                        "keys",
                        with(entries))
                .stream()
                .mapToDouble(row -> row.get(0).asDouble())
                .toArray();
    }

    private List<Edge> perEdge(String procedure, String column, Map<String, Object> config) {
        return db
                .run(
                        "CALL spectral.%s.stream($keys) YIELD source, target, %s AS x RETURN source.i, target.i, x"
                                .formatted(procedure, column),
                        "keys",
                        config)
                .stream()
                .map(row -> new Edge(
                        row.get(0).asInt(), row.get(1).asInt(), row.get(2).asDouble()))
                .toList();
    }
}
