package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** {@code recommend}, and the filters, batches and writes that it shares with {@code related}. */
@Timeout(240)
class RecommendProceduresTest {
    private static final int MEMBERS = 60;
    private static final TwoSided SHOP = TwoSided.random(MEMBERS, 40, 5, 2, 7);
    private static final String ROWS =
            ".stream($keys) YIELD source, sourceNodeId, node, score, error WHERE source IS NULL OR id(source) = sourceNodeId"
                    + " RETURN coalesce(source.i, -1) AS source, node.i AS node, score, error";

    private final TestDatabase db = TestDatabase.emptied();
    private final String[] nodes = db.store(SHOP.asEdges());

    private record Row(int source, int node, double score, double error) {}

    @AfterEach
    void everyByteComesBack() {
        db.dropSparsifiers();
        TestDatabase.waitUntil(() ->
                db.offHeapBytes() == 0 && db.run("CALL spectral.listProgress()").isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"false, COUNT", "true, NEWMAN", "true, COSINE"})
    void aGroupStandsForItsMembersAndTheScoresAreThoseOfADenseSolve(boolean live, String similarity) {
        Map<String, Object> graph = graph(live, "similarity", similarity);
        double[] sources = new double[SHOP.nodeCount()];
        SHOP.memberships().stream()
                .filter(edge -> edge.target() == MEMBERS + 9)
                .forEach(edge -> sources[edge.source()] += 3 * edge.weight());
        sources[1] += 0.5;
        List<Object> given = List.of(List.of(nodes[MEMBERS + 9], 3), List.of(nodes[1], 0.5));
        double[] exact = SHOP.recommendations(sources, 0.4, 10, 0.1);
        assertThat(rows("recommend", graph, "sourceNodes", given, "topK", 100))
                .hasSize((int) Arrays.stream(exact).filter(score -> score > 0).count())
                .allSatisfy(row -> assertThat(exact[row.node]).isCloseTo(row.score, within(row.error)));
        List<Object> members = IntStream.range(0, MEMBERS)
                .<Object>mapToObj(node -> List.of(nodes[node], sources[node]))
                .toList();
        assertSame(
                rows("related", graph, "sourceNodes", given, "tolerance", 1e-9),
                rows("related", graph, "sourceNodes", members, "tolerance", 1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "recommend,, false",
        "recommend,, true",
        "related, PAGERANK, false",
        "related, PAGERANK, true",
        "related, WEIGHT, false",
        "related, WEIGHT, true"
    })
    void filtersChooseAmongRowsAndABatchEqualsItsSingleCalls(String procedure, String measure, boolean live) {
        Map<String, Object> graph = graph(live);
        graph.putAll(map("measure", measure, "popularityPenalty", 0.3, "tolerance", 1e-9));
        db.run("MATCH (n:N) WHERE n.i % 2 = 0 SET n:InStock");
        List<Object> targets = new ArrayList<>(Arrays.asList(nodes).subList(0, 45));
        targets.addAll(List.of(nodes[MEMBERS], 987_654_321));
        Map<String, Object> filtered = new HashMap<>(graph);
        filtered.putAll(map(
                "targetLabels",
                "InStock",
                "targetNodes",
                targets,
                "excludeNodes",
                List.of(nodes[2], nodes[4], -7),
                "topK",
                4));
        assertSame(
                rows(procedure, filtered, "sourceNodes", nodes[3]),
                rows(procedure, graph, "sourceNodes", nodes[3], "targetNodes", List.of(nodes), "topK", 100).stream()
                        .filter(row -> row.node % 2 == 0 && row.node < 45 && row.node != 2 && row.node != 4)
                        .limit(4)
                        .toList());
        assertThat(rows(procedure, graph, "sourceNodes", nodes[3], "targetNodes", List.of()))
                .isEmpty();
        Map<Object, IntStream> batches = Map.of(
                "node",
                IntStream.range(0, MEMBERS),
                "GROUP",
                IntStream.range(MEMBERS, SHOP.nodeCount()),
                List.of(nodes[5], nodes[MEMBERS + 4], nodes[5]),
                IntStream.of(5, MEMBERS + 4));
        batches.forEach((each, sources) -> {
            List<Row> batch = rows(procedure, filtered, "each", each);
            assertThat(IntStream.range(1, batch.size())
                            .filter(at -> batch.get(at).source != batch.get(at - 1).source)
                            .count())
                    .isEqualTo(batch.stream().map(Row::source).distinct().count() - 1);
            sources.forEach(source -> assertSame(
                    batch.stream().filter(row -> row.source == source).toList(),
                    rows(procedure, filtered, "sourceNodes", nodes[source])));
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBatchOnAPlainGraphEqualsItsSingleCalls(boolean live) {
        Map<String, Object> graph = graph(live, "cooccurrence", null);
        graph.put("tolerance", 1e-9);
        List<Row> batch = rows("related", graph, "each", "NODE");
        for (int source : new int[] {0, 7, 33, 59, MEMBERS}) {
            assertThat(batch).anyMatch(row -> row.source == source);
            assertSame(
                    batch.stream().filter(row -> row.source == source).toList(),
                    rows("related", graph, "sourceNodes", nodes[source]));
        }
    }

    @ParameterizedTest
    @CsvSource({"recommend, GROUP, true", "recommend, NODE, false", "related, NODE, true"})
    void writeStoresTheRowsFromEachSourceAndReplacesThemOnlyIfAsked(String procedure, String each, boolean live) {
        Map<String, Object> keys = graph(live);
        keys.putAll(map("each", each, "topK", 3, "tolerance", 1e-9));
        List<Row> streamed = rows(procedure, keys);
        keys.put("writeRelationshipType", "NEXT");
        assertThat(db.call(procedure + ".write", keys)
                        .get("relationshipsWritten")
                        .asInt())
                .isEqualTo(streamed.size());
        assertThat(db.error(procedure + ".write", keys)).contains("`replace: true`");
        keys.put("replace", true);
        db.call(procedure + ".write", keys);
        assertSame(
                db
                        .run(
                                "MATCH (a)-[r:NEXT]->(b) RETURN a.i, b.i, r.score, 1e-8 * r.score ORDER BY a.i, r.score DESC, id(b)")
                        .stream()
                        .map(RecommendProceduresTest::row)
                        .toList(),
                streamed.stream().sorted(Comparator.comparingInt(Row::source)).toList());
    }

    @Test
    void aGroupThatIsAlsoAMemberIsNotOfferedToItself() {
        db.empty();
        db.store(new TestGraph(4).add(1, 0, 1).add(0, 2, 1).add(1, 2, 1).add(3, 2, 1));
        assertThat(rows("recommend", graph(false), "each", "GROUP"))
                .extracting(row -> List.of(row.source, row.node))
                .containsExactly(List.of(0, 3));
    }

    @Test
    void aBatchComputesAsItIsReadAndCanBeTerminated() {
        db.run(
                "MATCH (a:N {i: 0}), (b:N {i: 1}) UNWIND range(1, 3000) AS i CREATE (a)-[:G {w: 1}]->(:Basket)<-[:G {w: 1}]-(b)");
        Map<String, Object> keys = graph(true);
        keys.put("each", "GROUP");
        try (org.neo4j.graphdb.Transaction reader = db.embedded().beginTx()) {
            org.neo4j.graphdb.Result rows =
                    reader.execute("CALL spectral.recommend.stream($keys)", Map.of("keys", keys));
            assertThat(rows.next()).containsKey("source");
            assertThat(db.run("CALL spectral.listProgress()"))
                    .singleElement()
                    .satisfies(job -> assertThat(job.toString()).contains("answering"));
            reader.terminate();
            assertThatThrownBy(() -> rows.forEachRemaining(row -> {})).hasMessageContaining("terminated");
        }
    }

    @Test
    void badInputNamesItsCureAndWritesNothing() {
        db.run("MATCH (n:N {i: 0}) SET n:InStock");
        Map<List<Object>, String> errors = Map.of(
                Arrays.asList("cooccurrence", null), "spectral.related",
                List.of("sourceNodes", nodes[0]), "only one",
                Arrays.asList("each", null), "`each` is required",
                List.of("each", "BASKET"), "'GROUP'",
                List.of("each", List.of(987_654_321)), "no node",
                List.of("regularization", 0), "positive",
                List.of("popularityPenalty", 1.5), "from 0 to 1",
                List.of("popularityPenalty", 0.5, "normalized", true), "Remove one",
                List.of("targetLabels", "instok"), "`InStock`",
                List.of("writeRelationshipType", "G"), "input type");
        errors.forEach((entries, cure) -> {
            Map<String, Object> keys =
                    config("cooccurrence", "SOURCE", "each", "NODE", "writeRelationshipType", "NEXT");
            keys.putAll(map(entries.toArray()));
            assertThat(db.error("recommend.write", keys)).contains(cure);
        });
        assertThat(db.error("related.stream", config("each", "GROUP"))).contains("`cooccurrence`");
        assertThat(db.error("related.stream", config())).contains("`sourceNodes`", "`each`");
        Map<String, Object> plain = graph(true, "cooccurrence", null);
        plain.put("sourceNodes", nodes[0]);
        assertThat(db.error("recommend.stream", plain)).contains("spectral.related");
        assertThat(db.count("NEXT")).isZero();
    }

    private Map<String, Object> graph(boolean live, Object... entries) {
        Map<String, Object> keys = config("cooccurrence", "SOURCE");
        keys.putAll(map(entries));
        if (!live) {
            return keys;
        }
        keys.put("sparsify", false);
        db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys);
        return map("maintained", "s");
    }

    private List<Row> rows(String procedure, Map<String, Object> graph, Object... entries) {
        Map<String, Object> keys = new HashMap<>(graph);
        keys.putAll(map(entries));
        return db.run("CALL spectral." + procedure + ROWS, "keys", keys).stream()
                .map(RecommendProceduresTest::row)
                .toList();
    }

    private static Row row(Record row) {
        return new Row(
                row.get(0).asInt(),
                row.get(1).asInt(),
                row.get(2).asDouble(),
                row.get(3).asDouble());
    }

    private static void assertSame(List<Row> found, List<Row> expected) {
        assertThat(found)
                .extracting(Row::node)
                .isEqualTo(expected.stream().map(Row::node).toList());
        for (int at = 0; at < found.size(); at++) {
            assertThat(found.get(at).score)
                    .isCloseTo(expected.get(at).score, within(found.get(at).error + expected.get(at).error));
        }
    }
}
