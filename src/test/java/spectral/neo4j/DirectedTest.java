package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import spectral.testing.DenseJudge;
import spectral.testing.TestGraph;

/** {@code directed}, judged by dense algebra on a graph that the test splits itself. */
@Timeout(240)
class DirectedTest {
    private static final int NODES = 70;
    private static final String ROWS =
            "CALL spectral.sparsify.stream($keys) YIELD source, target, weight, originalWeight RETURN source.i, target.i, weight, originalWeight";

    private final TestDatabase db = TestDatabase.emptied();

    @ParameterizedTest
    @CsvSource({
        "resistance, false",
        "resistance, true",
        "spine, false",
        "streaming, false",
        "sketch, true",
        "bundle, false",
        "heavyHitters, true"
    })
    void theReportedEpsilonIsTrueAndEachKeptRelationshipRunsAsItIsStored(String method, boolean acyclic) {
        TestGraph graph = flows(acyclic);
        db.store(graph);
        Map<String, Object> keys = config(
                "directed", true, "method", method, "certify", true, "epsilon", 0.7, "randomSeed", 1, "concurrency", 1);
        List<Record> alone = db.run(ROWS, "keys", keys);
        keys.put("concurrency", 3);
        assertThat(db.run(ROWS, "keys", keys)).isEqualTo(alone);
        keys.put("writeRelationshipType", "H");
        Record summary = db.call("sparsify.write", keys);
        List<Record> written = db.run("MATCH (a)-[r:H]->(b) RETURN a.i, b.i, r.weight");
        assertThat(split(written).edges())
                .containsExactlyInAnyOrderElementsOf(split(alone).edges());
        assertThat(db.number("MATCH (a)-[:H]->(b) WHERE NOT (a)-[:G]->(b) RETURN count(*)"))
                .isZero();
        assertThat(Stream.of("nodeCount", "componentCount", "edgeCount", "skippedCount")
                        .map(column -> summary.get(column).asInt()))
                .containsExactly(NODES, 1, graph.size(), 0);
        double exact = DenseJudge.measure(split(db.run("MATCH (a)-[r:G]->(b) RETURN a.i, b.i, r.w")), split(written))
                .epsilon();
        assertThat(summary.get("epsilon").asDouble()).isBetween(exact - 1e-9, 0.7);
        assertThat(written.size()).isLessThan(method.equals("resistance") ? 10 * NODES : graph.size() + 1);
        Record verified = db.call("verify", config("directed", true, "candidateRelationshipType", "H"));
        assertThat(verified.get("epsilon").asDouble()).isBetween(exact - 1e-9, exact + 0.02);
        assertThat(verified.get("nodeCount").asInt()).isEqualTo(NODES);
    }

    @Test
    void topKKeepsTheHeaviestEdgesOutOfEachNodeAndIntoIt() {
        TestGraph graph = flows(false);
        db.store(graph);
        List<List<Integer>> kept =
                db.run(ROWS, "keys", config("directed", true, "topK", 1, "maxRelationships", 300)).stream()
                        .map(row -> List.of(row.get(0).asInt(), row.get(1).asInt()))
                        .toList();
        assertThat(kept).hasSizeLessThanOrEqualTo(300);
        for (Function<TestGraph.Edge, Integer> end :
                List.<Function<TestGraph.Edge, Integer>>of(TestGraph.Edge::source, TestGraph.Edge::target)) {
            assertThat(graph.edges().stream()
                            .collect(Collectors.toMap(
                                    end,
                                    edge -> edge,
                                    BinaryOperator.maxBy(Comparator.comparingDouble(TestGraph.Edge::weight))))
                            .values())
                    .allMatch(edge -> kept.contains(List.of(edge.source(), edge.target())));
        }
        assertThat(db.call("sparsify.estimate", config("directed", true))
                        .get("heapBytes")
                        .asLong())
                .isGreaterThan(
                        db.call("sparsify.estimate", config()).get("heapBytes").asLong() * 3 / 2);
    }

    @Test
    void aPictureHasEachNodesHeaviestTieWhereTheMethodCanKeepIt() {
        db.store(flows(false));
        String shown = "CALL spectral.sparsify.view($keys) YIELD relationships, epsilon RETURN relationships, epsilon";
        for (boolean directed : new boolean[] {false, true}) {
            Record picture = db.run(
                            shown, "keys", config("directed", directed, "maxRelationships", 400, "randomSeed", 1))
                    .get(0);
            Map<String, Object> withTies =
                    config("directed", directed, "maxRelationships", 400, "randomSeed", 1, "topK", 1);
            assertThat(picture.get(0).asList(edge -> edge.get("weight")))
                    .isEqualTo(db.run(ROWS, "keys", withTies).stream()
                            .map(row -> row.get(2))
                            .toList());
            assertThat(picture.get(1))
                    .isEqualTo(db.call("sparsify.stats", withTies).get("epsilon"));
        }
        assertThat(db.run(shown, "keys", config("method", "spine", "topK", 0))
                        .get(0)
                        .get(1)
                        .asDouble())
                .isBetween(0.1, 0.5);
    }

    @Test
    void whatHasNoDirectionsRefusesTheKey() {
        db.store(flows(true));
        for (Map.Entry<String, Object> other :
                map("cooccurrence", "SOURCE", "signed", true).entrySet()) {
            assertThat(db.error(
                            "sparsify.write",
                            config("directed", true, other.getKey(), other.getValue(), "writeRelationshipType", "H")))
                    .contains("`directed`", other.getKey());
        }
        assertThat(db.error("sparsify.stats", map("directed", true, "maintained", "s")))
                .contains("`directed`", "`maintained`");
        for (String procedure : List.of("spanner.stats", "fiedler.stats", "communities.stats", "related.stream")) {
            assertThat(db.error(procedure, config("directed", true))).contains("`directed`", "spectral.sparsify");
        }
        assertThat(db.errorOf("CALL spectral.maintain.start('s', $keys)", "keys", config("directed", true)))
                .contains("`directed`");
        assertThat(db.count("H")).isZero();
    }

    /** Node 0 only sends, and the last only receives. Otherwise there are self-loops, and opposite pairs up to a thousandfold apart. */
    private static TestGraph flows(boolean acyclic) {
        Random random = new Random(1);
        TestGraph graph = new TestGraph(NODES);
        for (int source = 0; source < NODES - 1; source++) {
            for (int target = acyclic ? source + 1 : 1; target < NODES; target++) {
                graph.add(source, target, (1 + random.nextDouble()) * (source > target && source % 2 == 0 ? 1e-3 : 1));
            }
        }
        return graph;
    }

    private static TestGraph split(List<Record> relationships) {
        TestGraph graph = new TestGraph(2 * NODES);
        relationships.forEach(row -> graph.add(
                row.get(0).asInt(), NODES + row.get(1).asInt(), row.get(2).asDouble()));
        return graph;
    }
}
