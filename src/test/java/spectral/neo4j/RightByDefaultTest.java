package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.graphdb.Transaction;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;

/** Small inputs on which a default could give a wrong or empty answer in silence. */
@Timeout(120)
class RightByDefaultTest {
    private static final String BASKETS =
            "UNWIND range(0, 3) AS i CREATE (:N {i: i}) WITH count(*) AS made UNWIND [[0, 1], [1, 2]] AS items CREATE (b:Basket {items: items}) WITH b MATCH (n:N) WHERE n.i IN b.items CREATE (b)-[:G {w: 1}]->(n)";

    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void nothingIsLeft() {
        db.dropSparsifiers();
        assertThat(db.offHeapBytes()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"recommend", "related"})
    void aLiveGraphReadsABasketThroughItsCallersTransaction(String procedure) {
        db.run(BASKETS);
        Maintained.startAs(db, "s", null, "sparsify", false, "cooccurrence", "TARGET");
        String ask = " WITH DISTINCT b CALL spectral." + procedure
                + ".stream({maintained: 's', %s}) YIELD node RETURN node.i";
        for (String source : List.of("sourceNodes: b", "each: [b]")) {
            assertThat(uncommitted("MATCH (n {i: 0}) CREATE (b:Basket)-[:G {w: 1}]->(n)" + ask.formatted(source)))
                    .startsWith(1L)
                    .doesNotContain(0L);
            assertThat(uncommitted("MATCH (b {items: [0, 1]}), (n {i: 2}) CREATE (b)-[:G {w: 1}]->(n)"
                            + ask.formatted(source)))
                    .isEmpty();
            assertThat(uncommitted("MATCH (b {items: [0, 1]})-[r]->({i: 1}) DELETE r" + ask.formatted(source)))
                    .startsWith(1L);
        }
        assertThat(uncommitted("MATCH (n {i: 0}) CREATE (b:Basket)-[:G {w: 1}]->(n)" + ask.formatted("each: 'GROUP'")))
                .contains(1L);
        for (String change : List.of("CREATE (:Basket)-[:G {w: 1}]->(b)", "SET r.w = 2", "DELETE r")) {
            for (String source : List.of("sourceNodes: b", "each: 'NODE'")) {
                assertThatThrownBy(() -> uncommitted("MATCH (b {i: 0})<-[r]-() " + change + ask.formatted(source)))
                        .hasMessageContaining("Commit first");
            }
        }
        assertThat(uncommitted(
                        "MATCH (b {i: 0})<-[r]-() SET r.note = 1, b.stock = 2" + ask.formatted("sourceNodes: b")))
                .startsWith(1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8, 9, 10})
    void separateClustersAreTheParts(int count) {
        Random random = new Random(count);
        TestGraph graph = new TestGraph(0);
        List<Integer> planted = new ArrayList<>();
        for (int cluster = 0; cluster < count; ) {
            // Some come in pairs, with a thin cut between them.
            int size = 8 + random.nextInt(12);
            int clusters = cluster + 2 < count && random.nextBoolean() ? 2 : 1;
            graph = graph.beside(clusters == 2 ? Graphs.cliqueChain(size, 0.5, cluster, 1) : Graphs.complete(size));
            for (int end = cluster + clusters; cluster < end; cluster++) {
                planted.addAll(Collections.nCopies(size, cluster));
            }
        }
        db.store(graph);
        Map<String, Object> keys = config("partitionCount", count);
        Collection<Set<Integer>> parts = db
                .run("CALL spectral.partition.stream($keys) YIELD node, side RETURN node.i, side", "keys", keys)
                .stream()
                .collect(Collectors.groupingBy(
                        row -> row.get(1).toString(),
                        Collectors.mapping(row -> planted.get(row.get(0).asInt()), Collectors.toSet())))
                .values();
        assertThat(parts).hasSize(count).allMatch(clusters -> clusters.size() == 1);
        assertThat(db.call("partition.stats", keys).get("nodesLeftOut").asLong())
                .isZero();
    }

    @Test
    void eachLargeComponentAddsAZeroToTheLowestEigenvaluesOfAll() {
        db.store(Graphs.complete(40)
                .beside(NamedGraphs.path(30))
                .beside(NamedGraphs.path(20))
                .beside(NamedGraphs.path(2)));
        Record found = db.call("embedding.stats", config("embeddingDimension", 3, "normalized", false));
        assertThat(found.get("nodesLeftOut").asLong()).isEqualTo(2);
        assertThat(found.get("eigenvalues").asList(Value::asDouble).stream()
                        .mapToDouble(value -> value)
                        .toArray())
                .containsExactly(new double[] {0, 0, 2 - 2 * Math.cos(Math.PI / 30)}, within(1e-9));
        assertThat(db.run(
                        "CALL spectral.partition.stream($keys) YIELD side WHERE side IS NOT NULL RETURN side, count(*) AS size ORDER BY size",
                        "keys",
                        config()))
                .extracting(row -> row.get("size").asInt())
                .containsExactly(40, 50);
        assertThat(db.call("fiedler.stats", config()).get("nodesLeftOut").asLong())
                .isEqualTo(52);
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "c", "other"})
    void strangersNeverShareACommunity(String seed) {
        db.store(Graphs.complete(4).beside(Graphs.complete(4)).beside(Graphs.complete(4)));
        db.call("communities.write", config("writeProperty", "c"));
        db.run("MATCH (n)-[r]->() WHERE n.i < 4 DELETE r");
        db.run("MATCH (n) WHERE n.i >= 4 SET n.other = n.i / 4 - 1");
        db.call("communities.write", config("writeProperty", "c", "seedProperty", seed.equals("none") ? null : seed));
        assertThat(db.run("MATCH (n) RETURN n.c, count(*)"))
                .extracting(row -> row.get(1).asInt())
                .containsExactly(4, 4, 4);
    }

    @Test
    void aSpannerKeepsLengthsOfZeroAndTakesNoSampleForLengths() {
        db.store(new TestGraph(5).add(0, 1, 2).add(1, 0, 7).add(3, 4, 3));
        db.run("MATCH (a), (b) WHERE 0 < a.i < b.i < 4 CREATE (a)-[:G {w: 0}]->(b)");
        Maintained.startAs(db, "held", null, "method", "resistance");
        Maintained.startAs(db, "sketch", null);
        for (Map<String, Object> keys : List.of(config("stretch", 1), config(), map("maintained", "held"))) {
            assertThat(db.run(
                            "CALL spectral.spanner.stream($keys) YIELD weight RETURN weight ORDER BY weight",
                            "keys",
                            keys))
                    .extracting(row -> row.get(0).asDouble())
                    .containsExactly(0.0, 0.0, 2.0, 3.0);
        }
        assertThat(db.error("spanner.stats", map("maintained", "sketch"))).contains("sample", "`relationshipTypes`");
        assertThat(db.error("spanner.stats", map("maintained", "held", "full", false)))
                .contains("sample", "Remove `full`");
    }

    @Test
    void aLoneNodesDemandIsMetByItsDiagonalOrRefused() {
        db.store(new TestGraph(4).add(0, 1, 2));
        db.run("MATCH (n) SET n.b = [1, -1, 3, 0][n.i] CREATE (:Other {b: 0})");
        Maintained.startAs(db, "s", null, "sparsify", false);
        assertThat(db.error("solve.stats", config("demandProperty", "b")))
                .contains("no solution", "`diagonalProperty`");
        assertThat(db.error("solve.stats", map("maintained", "s", "demandProperty", "b")))
                .contains("no solution");
        db.run("MATCH (n {i: 2}) SET n.d = 2 CREATE (:Other {b: 5})");
        db.call(
                "solve.write",
                config("demandProperty", "b", "diagonalProperty", "d", "nodeLabels", "N", "writeProperty", "x"));
        assertThat(db.run("MATCH (n) WHERE n.x IS NOT NULL RETURN round(n.x, 6) ORDER BY n.i"))
                .extracting(row -> row.get(0).asDouble())
                .containsExactly(0.25, -0.25, 1.5);
    }

    @Test
    void analysesUseTheFullGraphWhereItIsHeld() {
        db.store(Graphs.complete(80));
        Maintained.startAs(db, "s", null, "method", "resistance");
        assertThat(db.run(
                                "MATCH (a {i: 0}), (b {i: 1}) CALL spectral.resistance.pairs([[a, b]], {maintained: 's'}) YIELD resistance RETURN resistance")
                        .get(0)
                        .get(0)
                        .asDouble())
                .isCloseTo(2.0 / 80, within(1e-9));
        Record fiedler = db.call("fiedler.stats", map("maintained", "s"));
        assertThat(fiedler.get("eigenvalue").asDouble()).isCloseTo(80, within(1e-6));
        assertThat(fiedler.get("configuration").get("full").asBoolean()).isTrue();
        assertThat(db.call("sparsify.stats", map("maintained", "s"))
                        .get("edgeCount")
                        .asLong())
                .isLessThan(80 * 79 / 2);
    }

    @Test
    void aKeyThatWouldBeIgnoredIsRefused() {
        db.run(BASKETS);
        Maintained.startAs(db, "s", null, "sparsify", false);
        assertThat(db.error("fiedler.stats", map("maintained", "s", "aggregation", "MAX")))
                .contains("`aggregation`");
        assertThat(db.error("fiedler.stats", map("maintained", "s", "defaultWeight", 2)))
                .contains("`defaultWeight`");
        assertThat(db.error("sparsify.stats", map("relationshipTypes", "G", "defaultWeight", 2)))
                .contains("`relationshipWeightProperty`");
        assertThat(db.error("related.stream", config("each", "NODE", "measure", "WEIGHT", "dampingFactor", 0.5)))
                .contains("`dampingFactor`");
        assertThat(db.error("related.stream", config("each", "NODE", "sourceRole", "GROUP")))
                .contains("`sourceRole`", "`cooccurrence`");
        assertThat(db.error(
                        "recommend.stream", config("each", "NODE", "cooccurrence", "TARGET", "similarity", "COSINE")))
                .contains("`similarity`");
    }

    @Test
    void aTypeOfNoWeightIsLeftOutWhateverItsRelationshipsHold() {
        db.store(new TestGraph(3).add(0, 1, 1));
        db.run("MATCH (a {i: 1}), (b {i: 2}) CREATE (a)-[:X]->(b), (a)-[:X {w: 'text'}]->(b), (a)-[:X {w: -1}]->(b)");
        Map<String, Object> keys = config("relationshipTypes", List.of("G", "X"), "typeWeights", Map.of("X", 0));
        assertThat(db.call("sparsify.stats", keys).get("edgeCount").asLong()).isOne();
        assertThat(db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys)
                        .get(0)
                        .get("nodeCount")
                        .asLong())
                .isEqualTo(2);
    }

    private List<Object> uncommitted(String query) {
        try (Transaction transaction = db.embedded().beginTx()) {
            return transaction.execute(query).stream()
                    .map(row -> row.get("node.i"))
                    .toList();
        }
    }
}
