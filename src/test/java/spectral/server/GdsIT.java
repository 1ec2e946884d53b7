package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Value;
import org.neo4j.driver.Values;
import spectral.testing.Claims;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.InertiaJudge;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Graph Data Science in both directions, on one real server. */
@Tag("trial")
class GdsIT {
    private static final String WEIGHT = "relationshipWeightProperty";
    private static final Path EXAMPLES = Path.of("cypher-examples");

    private static GdsServer db;

    @BeforeAll
    static void start() {
        db = new GdsServer("gds-test");
    }

    @AfterAll
    static void stop() {
        db.close();
    }

    @AfterEach
    void nothingIsKept() {
        db.empty();
        Record info = db.run("CALL spectral.info()").get(0);
        assertThat(info.get("offHeapBytes").asLong()).isZero();
        assertThat(info.get("gdsAvailable").asBoolean()).isTrue();
    }

    @Test
    void everyOrientationAndConcurrencyGivesTheStoresResult() {
        // Enough relationships for several threads to read.
        TestGraph graph = Graphs.random(220, 0.8, 2, 1);
        db.store(graph);
        List<Record> stored = db.results("sparsify.stream", "graphName", null, "relationshipTypes", "G", WEIGHT, "w");
        assertThat(stored).hasSizeBetween(219, graph.size() / 2);

        for (String orientation : List.of("NATURAL", "REVERSE", "UNDIRECTED")) {
            db.project(orientation);
            for (int threads : new int[] {1, 3}) {
                assertThat(db.results("sparsify.stream", WEIGHT, "w", "concurrency", threads))
                        .as(orientation)
                        .isEqualTo(stored);
            }
            Record estimate = db.call("sparsify.estimate", "mutateRelationshipType", "H");
            assertThat(estimate.get("nodeCount").asLong()).isEqualTo(220);
            assertThat(estimate.get("relationshipCount").asLong()).isEqualTo(graph.size());
            db.run("CALL gds.graph.drop('g')");
        }
    }

    @Test
    void streamingReadsEachRelationshipOnceThroughSeveralWindows() {
        TestGraph graph = Graphs.random(400, 1, 1, 1).add(399, 0, 1).add(200, 199, 1);
        db.store(graph);
        for (String orientation : List.of("NATURAL", "REVERSE", "UNDIRECTED")) {
            db.project(orientation);
            Record summary = db.call("sparsify.stats", WEIGHT, "w", "method", "streaming");
            assertThat(counts(summary)).containsExactly(400L, graph.size() + 0L, graph.size() - 2L, 0L);
            TestGraph kept = new TestGraph(400);
            db.results("sparsify.stream", WEIGHT, "w", "method", "streaming")
                    .forEach(row -> kept.add(
                            row.get("source").get("i").asInt(),
                            row.get("target").get("i").asInt(),
                            row.get("weight").asDouble()));
            assertThat(new InertiaJudge(graph).isWithin(kept, 0.5))
                    .as(orientation)
                    .isTrue();
            db.run("CALL gds.graph.drop('g')");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"NATURAL", "UNDIRECTED"})
    void parallelsLoopsZerosAndMissingWeightsFollowTheStoresRules(String orientation) {
        db.run("""
                CREATE (a:N {i: 0}), (b:N {i: 1}), (c:N {i: 2}), (d:N {i: 3}), (:N {i: 4}),
                  (a)-[:G {w: 1}]->(b), (a)-[:G {w: 2.0}]->(b), (b)-[:G {w: 4}]->(a), (b)-[:G]->(c),
                  (a)-[:G {w: 1}]->(a), (a)-[:G]->(a), (c)-[:G {w: 0}]->(d)""");
        db.project(orientation);

        assertThat(counts(db.call("sparsify.stats", WEIGHT, "w", "defaultWeight", 9)))
                .containsExactly(3L, 7L, 2L, 3L);
        assertThat(weights(WEIGHT, "w", "defaultWeight", 9)).containsExactlyInAnyOrder(7.0, 9.0);
        assertThat(weights(WEIGHT, "w", "defaultWeight", 9, "aggregation", "MAX"))
                .containsExactlyInAnyOrder(4.0, 9.0);
        assertThat(weights()).containsExactlyInAnyOrder(3.0, 1.0, 1.0);
        assertThat(db.error("sparsify.stats", WEIGHT, "w")).contains("`G` relationship", "has no `w`", "defaultWeight");
    }

    @Test
    void cooccurrenceReadsDirectedTypesAsTheStoreDoes() {
        TwoSided memberships = TwoSided.random(150, 10, 3, 1, 1).add(3, 3, 1).add(4, 3, 1);
        db.store(new TestGraph(memberships.nodeCount(), memberships.memberships()));
        List<Record> stored = db.results(
                "sparsify.stream", "graphName", null, "relationshipTypes", "G", WEIGHT, "w", "cooccurrence", "SOURCE");
        db.project("REVERSE");
        assertThat(db.results("sparsify.stream", WEIGHT, "w", "cooccurrence", "TARGET"))
                .hasSizeBetween(149, 1500)
                .isEqualTo(stored);
        db.run("CALL gds.graph.drop('g')");
        db.project("UNDIRECTED");
        assertThat(db.error("sparsify.stats", "cooccurrence", "SOURCE")).contains("undirected", "'NATURAL'");
    }

    @Test
    void aDirectedTypeGivesTheStoresBackboneAndGetsOneThatRunsItsWay() {
        db.store(Graphs.random(120, 0.9, 1, 1).add(7, 3, 2).add(5, 5, 9));
        List<Record> stored = db.results(
                "sparsify.stream", "graphName", null, "relationshipTypes", "G", WEIGHT, "w", "directed", true);
        db.project("NATURAL");
        assertThat(db.results("sparsify.stream", WEIGHT, "w", "directed", true)).isEqualTo(stored);
        db.call("sparsify.mutate", WEIGHT, "w", "directed", true, "mutateRelationshipType", "H");
        assertThat(db.run("CALL gds.graph.relationships.stream('g', ['H'])").stream()
                        .map(row -> List.of(row.get("sourceNodeId"), row.get("targetNodeId"))))
                .containsExactlyInAnyOrderElementsOf(stored.stream()
                        .map(row -> List.of(row.get("sourceNodeId"), row.get("targetNodeId")))
                        .toList());
        db.run("CALL gds.graph.drop('g')");
        db.project("UNDIRECTED");
        assertThat(db.error("sparsify.stats", "directed", true)).contains("`directed`", "'NATURAL'");
    }

    @Test
    void labelsThatLeaveOutTheGroupsAreNamed() {
        db.run("CREATE (g:Basket)-[:G]->(:Item), (g)-[:G]->(:Item)");
        db.run("CALL gds.graph.project('g', ['Basket', 'Item'], 'G')");
        assertThat(db.error("sparsify.stats", "cooccurrence", "TARGET", "nodeLabels", "Item"))
                .contains("'Basket'");
    }

    @Test
    void typesAndLabelsFilter() {
        db.run("""
                CREATE (a:A), (b:A:B), (c:B), (d:C),
                  (a)-[:X {w: 2}]->(b), (b)-[:X {w: 3}]->(c), (c)-[:Y]->(d), (d)-[:X {w: 5}]->(d)""");
        db.run("CALL gds.graph.project('g', ['A', 'B', 'C'], {X: {properties: 'w'}, Y: {orientation: 'UNDIRECTED'}})");

        assertThat(counts(db.call("sparsify.stats"))).containsExactly(4L, 4L, 3L, 1L);
        assertThat(counts(db.call("sparsify.stats", "relationshipTypes", "*", "nodeLabels", "*")))
                .containsExactly(4L, 4L, 3L, 1L);
        assertThat(counts(db.call("sparsify.stats", "nodeLabels", List.of("A", "B"))))
                .containsExactly(3L, 2L, 2L, 0L);
        assertThat(weights("relationshipTypes", "X", "nodeLabels", "B", WEIGHT, "w"))
                .containsExactly(3.0);
        assertThat(weights(WEIGHT, "w", "defaultWeight", 7)).containsExactlyInAnyOrder(2.0, 3.0, 7.0);

        assertThat(db.error("sparsify.stats", WEIGHT, "w")).contains("type `Y`", "no property `w`", "defaultWeight");
        assertThat(db.error("sparsify.stats", "graphName", "other")).contains("no graph `other`", "`g`");
        assertThat(db.error("sparsify.estimate", "relationshipTypes", "Z")).contains("type `Z`", "`X`, `Y`");
        assertThat(db.error("sparsify.stats", "nodeLabels", "D")).contains("label `D`", "`A`, `B`, `C`");
        assertThat(db.error("sparsify.stats", WEIGHT, "score")).contains("property `score`", "`w`");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-3, Double.POSITIVE_INFINITY})
    void aBadWeightIsNamedAndNothingIsAdded(double weight) {
        db.store(Graphs.complete(4).add(1, 3, weight));
        db.project("NATURAL");
        long id = db.number("MATCH (n {i: 3}) RETURN id(n)");

        assertThat(db.error("sparsify.mutate", WEIGHT, "w", "mutateRelationshipType", "H"))
                .contains("and " + id + " of", "`w` = " + weight, weight < 0 ? "negative" : "finite");
        assertThat(heldRelationships()).isEqualTo(7);
    }

    @Test
    void theAddedTypeIsUndirectedAndWithinEpsilon() {
        TestGraph graph = Graphs.gaussian(150, 3, 0.1, 1e-6, 2).times(1e30);
        db.store(graph);
        db.project("NATURAL");

        Record summary = db.call(
                "sparsify.mutate", WEIGHT, "w", "epsilon", 0.4, "mutateRelationshipType", "H", "mutateProperty", "w");
        TestGraph forward = new TestGraph(150);
        TestGraph backward = new TestGraph(150);
        for (Record row : db.run("""
                CALL gds.graph.relationshipProperty.stream('g', 'w', ['H'])
                YIELD sourceNodeId, targetNodeId, propertyValue
                RETURN gds.util.asNode(sourceNodeId).i, gds.util.asNode(targetNodeId).i, propertyValue""")) {
            int source = row.get(0).asInt();
            int target = row.get(1).asInt();
            (source < target ? forward : backward)
                    .add(
                            Math.min(source, target),
                            Math.max(source, target),
                            row.get(2).asDouble());
        }

        double exact = DenseJudge.measure(graph, forward).epsilon();
        assertThat(exact).isBetween(0.1, 0.4).isCloseTo(summary.get("epsilon").asDouble(), within(0.02));
        assertThat(backward.edges()).containsExactlyInAnyOrderElementsOf(forward.edges());
        assertThat(summary.get("relationshipsWritten").asInt())
                .isEqualTo(forward.size())
                .isLessThan(graph.size() / 3);
        assertThat(summary.get("mutateMillis").asLong()).isNotNegative();
        assertThat(heldRelationships()).isEqualTo(graph.size() + 2L * forward.size());
        Record verified = db.call(
                "verify",
                "relationshipTypes",
                "G",
                WEIGHT,
                "w",
                "candidateRelationshipType",
                "H",
                "candidateWeightProperty",
                "w");
        assertThat(verified.get("epsilon").asDouble()).isCloseTo(exact, within(0.02));
        assertThat(db.number("MATCH ()-[r]->() RETURN count(r)")).isEqualTo(graph.size());
    }

    @Test
    void aTypeIsAddedOnlyOnceAndMayBeEmpty() {
        db.store(new TestGraph(2).add(0, 1, 1));
        db.run("MATCH ()-[r]->() SET r.w = 0");
        db.project("UNDIRECTED");

        assertThat(db.call("sparsify.mutate", WEIGHT, "w", "mutateRelationshipType", "H")
                        .get("relationshipsWritten")
                        .asLong())
                .isZero();
        assertThat(db.results("sparsify.stream", "relationshipTypes", "H", WEIGHT, "weight"))
                .isEmpty();
        assertThat(db.error("sparsify.mutate", "mutateRelationshipType", "H")).contains("`H` already exists");
        assertThat(db.error("sparsify.mutate", "mutateRelationshipType", "G")).contains("`G` already exists");
        assertThat(db.error("sparsify.mutate", "mutateRelationshipType", "*")).contains("all types");
        assertThat(db.error("sparsify.mutate")).contains("`mutateRelationshipType` is required");
    }

    @Test
    void nodesMadeFromNumbersAreNullEvenWhereTheStoreHasTheirIds() {
        db.store(Graphs.complete(3));
        long far = 1L << 50;
        db.run("""
                MATCH (n) RETURN gds.graph.project('g', id(n), $far)""", "far", far);

        assertThat(db.results("sparsify.stream")).hasSize(3).allSatisfy(row -> {
            assertThat(row.get("source").isNull() && row.get("target").isNull()).isTrue();
            assertThat(row.get("targetNodeId").asLong()).isEqualTo(far);
        });
        assertThat(db.error("sparsify.write", "writeRelationshipType", "H")).contains("not in the store", "mutate");
        db.call("sparsify.mutate", "mutateRelationshipType", "H");
        assertThat(db.number("""
                        CALL gds.degree.stream('g', {relationshipTypes: ['H']}) YIELD nodeId, score
                        WHERE nodeId = $far RETURN toInteger(score)""", "far", far)).isEqualTo(3);
    }

    @Test
    void aProjectionIsWrittenUntilOneOfItsNodesIsDeleted() {
        db.store(Graphs.star(3));
        db.run("MATCH (a)-->(b) RETURN gds.graph.project('g', a, b, {relationshipType: 'G'})");

        assertThat(db.error("sparsify.write", "writeRelationshipType", "G", "replace", true))
                .contains("input type");
        db.call("sparsify.write", "writeRelationshipType", "H");
        assertThat(db.number("MATCH ({i: 0})-[r:H]-() RETURN count(r)")).isEqualTo(3);

        long deleted = db.number("MATCH (n {i: 2}) WITH n, id(n) AS id DETACH DELETE n RETURN id");
        assertThat(db.results("sparsify.stream")).hasSize(3).allSatisfy(row -> {
            for (String end : List.of("source", "target")) {
                assertThat(row.get(end).isNull())
                        .isEqualTo(row.get(end + "NodeId").asLong() == deleted);
            }
        });
        assertThat(db.error("sparsify.write", "writeRelationshipType", "H", "replace", true))
                .contains("Node " + deleted, "any more");
        assertThat(db.number("MATCH ()-[r:H]->() RETURN count(r)")).isEqualTo(2);
    }

    @Test
    void anEmbeddingIsZeroInATinyComponentAndKmeansRunsOnIt() {
        db.store(Graphs.cliqueChain(30, 0.01, 1, 2).beside(Graphs.complete(3)).beside(new TestGraph(1)));
        db.run("CREATE (:Other)");
        db.run("CALL gds.graph.project('g', ['N', 'Other'], {G: {properties: 'w'}})");
        Object[] keys = {WEIGHT, "w", "nodeLabels", "N", "embeddingDimension", 1, "mutateProperty", "e"};

        Record summary = db.call("embedding.mutate", keys);
        assertThat(summary.get("nodesLeftOut").asLong()).isEqualTo(3);
        assertThat(summary.get("nodePropertiesWritten").asLong()).isEqualTo(64);
        Map<Long, Value> streamed = new HashMap<>();
        db.results("embedding.stream", WEIGHT, "w", "embeddingDimension", 1)
                .forEach(row -> streamed.put(row.get("nodeId").asLong(), row.get("embedding")));
        assertThat(db.run("CALL gds.graph.nodeProperty.stream('g', 'e', ['N'])"))
                .hasSize(64)
                .allSatisfy(row -> {
                    Value expected = streamed.getOrDefault(row.get("nodeId").asLong(), Values.NULL);
                    assertThat(row.get("propertyValue").asList()).isEqualTo(expected.asList(List.of(0.0)));
                });
        assertThat(db.run("""
                        CALL gds.kmeans.stream('g', {
                          nodeLabels: ['N'], nodeProperty: 'e', k: 3, initialSampler: 'kmeans++', randomSeed: 1, concurrency: 1
                        }) YIELD nodeId, communityId
                        WITH communityId, gds.util.asNode(nodeId).i AS i
                        WITH communityId, min(i) AS first, max(i) AS last, count(*) AS size
                        RETURN [first, last, size] ORDER BY first"""))
                .extracting(row -> row.get(0).asList(Value::asInt))
                .containsExactly(List.of(0, 29, 30), List.of(30, 59, 30), List.of(60, 63, 4));

        assertThat(db.error("embedding.mutate", keys)).contains("`e` already exists");
        assertThat(db.error("embedding.mutate", "embeddingDimension", 1)).contains("`mutateProperty` is required");
        assertThat(db.error("embedding.mutate", "embeddingDimension", 100, "mutateProperty", "f"))
                .contains("embeddingDimension");
    }

    @Test
    void demandsAndDiagonalsComeFromTheProjection() {
        db.run("CREATE (:N {d: 1, g: 0.5, bad: -1.0, list: [1.0]})-[:G]->(:N)-[:G]->(:N {d: -1})");
        db.run("CALL gds.graph.project('g', {N: {properties: ['d', 'g', 'bad', 'list']}}, 'G')");
        db.run("MATCH (n) SET n.d = 100");

        assertThat(potentials("demandProperty", "d")).containsExactly(new double[] {-1, 0, 1}, within(1e-6));
        assertThat(potentials("demandProperty", "d", "diagonalProperty", "g"))
                .containsExactly(new double[] {-2, -1, 0}, within(1e-6));
        assertThat(db.error("solve.stats", "demandProperty", "x")).contains("`x`", "`bad`, `d`, `g`, `list`");
        assertThat(db.error("solve.stats", "demandProperty", "list")).contains("holds lists");
        assertThat(db.error("solve.stats", "demandProperty", "d", "diagonalProperty", "bad"))
                .contains("-1.0", "at least 0");

        db.call("solve.write", "demandProperty", "d", "writeProperty", "p");
        assertThat(db.number("MATCH (n {bad: -1.0}) RETURN toInteger(round(1000 * n.p))"))
                .isEqualTo(1000);
    }

    @Test
    void nodesThatAreNotInTheStoreAreNamedByTheirIds() {
        db.store(Graphs.complete(2));
        db.run("UNWIND [[70001, 70002], [70002, 70003], [70004, null]] AS e RETURN gds.graph.project('g', e[0], e[1])");
        String pairs = "CALL spectral.resistance.pairs($pairs, {graphName: 'g'})";

        List<Record> rows = db.run(pairs, "pairs", List.of(List.of(70001, 70003), List.of(70001, 70004)));
        assertThat(rows.get(0).get("resistance").asDouble()).isCloseTo(2, within(1e-6));
        assertThat(rows.get(1).get("resistance").asDouble()).isInfinite();
        assertThat(rows)
                .allMatch(row -> row.get("source").isNull() && row.get("target").isNull());
        assertThat(db.results("fiedler.stream"))
                .hasSize(3)
                .allMatch(row -> row.get("node").isNull());

        Record stored = db.run("MATCH (n) RETURN id(n), elementId(n)").get(0);
        assertThat(db.error("flow.stream", "sourceNode", 70001, "targetNode", stored.get(0)))
                .contains("no node", "GDS graph `g`");
        assertThat(db.error("flow.stream", "sourceNode", 70001, "targetNode", stored.get(1)))
                .contains("numeric id");
        assertThat(db.error("fiedler.write", "writeProperty", "f")).contains("not in the store");
    }

    @Test
    void aUserSeesOnlyTheirOwnGraphs() {
        db.store(Graphs.complete(3));
        db.project("NATURAL");
        try (Driver other = db.newUser("other");
                Session session = other.session()) {
            session.run("CALL gds.graph.project('theirs', '*', '*')").consume();

            assertThat(session.run("CALL spectral.sparsify.stream({graphName: 'theirs'})")
                            .list())
                    .hasSize(3);
            assertThatThrownBy(() -> session.run("CALL spectral.sparsify.stream({graphName: 'g'})")
                            .list())
                    .hasMessageEndingWith("no graph `g`. It has `theirs`.");
            assertThat(db.error("sparsify.stream", "graphName", "theirs")).endsWith("It has `g`.");
            session.run("CALL gds.graph.drop('theirs')").consume();
        }
    }

    @Test
    void theExamplesHoldTheirClaimsAfterThoseThatNeedNoGds() throws IOException {
        try (Stream<Path> files = Files.walk(EXAMPLES)) {
            List<Path> examples = files.filter(Files::isRegularFile).sorted().toList();
            Stream.of(Files.readString(examples.get(0)).split(";\\s*\\R")).forEach(db::run);
            for (Path example : examples.subList(1, examples.size())) {
                Claims.assertHold(db, Files.readString(example));
            }
        }
    }

    private static List<Long> counts(Record summary) {
        return Stream.of("nodeCount", "relationshipCount", "edgeCount", "skippedCount")
                .map(column -> summary.get(column).asLong())
                .toList();
    }

    private static List<Double> weights(Object... entries) {
        return db.results("sparsify.stream", entries).stream()
                .map(row -> row.get("weight").asDouble())
                .toList();
    }

    private static double[] potentials(Object... entries) {
        return db.results("solve.stream", entries).stream()
                .mapToDouble(row -> row.get("potential").asDouble())
                .sorted()
                .toArray();
    }

    private static long heldRelationships() {
        return db.number(
                "CALL gds.graph.list('g') YIELD relationshipCount, schemaWithOrientation RETURN relationshipCount");
    }
}
