package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.Analysed.weights;
import static spectral.testing.Queries.map;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import spectral.bench.SimilarityGraphs;
import spectral.demo.EdgeListReader;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;

/** Resistances and eigenvalues that are published or have closed forms. */
class KnownValuesTest {
    private static final Offset<Double> CLOSE = within(1e-6);

    @Test
    void karate() {
        Analysed graph = new Analysed(PublicGraphs.load("karate"));
        List<String> names = EdgeListReader.read(PublicGraphs.folder().resolve("karate.csv.gz"))
                .names();
        List<String> byId = names.stream()
                .sorted(Comparator.comparingInt(Integer::parseInt))
                .toList();
        assertThat(graph.eigenvalue()).isCloseTo(0.468525226701, CLOSE);
        assertThat(graph.eigenvalue("normalized", true)).isCloseTo(0.132272329230, CLOSE);
        assertThat(graph.resistances(names.indexOf(byId.get(0)), names.indexOf(byId.get(33)))[0])
                .isCloseTo(0.253802298337, CLOSE);
    }

    @Test
    void aWeightedCycle() {
        TestGraph cycle =
                new TestGraph(4).add(0, 1, 2).add(1, 2, 4).add(2, 3, 1).add(3, 0, 3);
        assertThat(new Analysed(cycle).resistances(0, 2)[0]).isCloseTo(0.48, CLOSE);
    }

    @Test
    void trees() {
        TestGraph tree =
                NamedGraphs.path(4).beside(new TestGraph(2)).add(4, 2, 1).add(5, 1, 1);
        assertThat(new Analysed(tree).eigenvalue()).isCloseTo(0.438447187191, CLOSE);
        assertThat(new Analysed(NamedGraphs.path(8)).eigenvalue()).isCloseTo(2 - Math.sqrt(2 + Math.sqrt(2)), CLOSE);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 12, 100})
    void aCompleteGraph(int n) {
        Analysed graph = new Analysed(Graphs.complete(n));
        assertThat(graph.resistances(0, n - 1)[0]).isCloseTo(2.0 / n, CLOSE);
        assertThat(graph.eigenvalue()).isCloseTo(n, CLOSE);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 12, 301})
    void aCycleWhoseEigenvaluesComeInPairs(int n) {
        Analysed graph = new Analysed(NamedGraphs.cycle(n));
        int[] ends = IntStream.range(0, n).flatMap(k -> IntStream.of(0, k)).toArray();
        assertThat(graph.resistances(ends))
                .containsExactly(
                        IntStream.range(0, n)
                                .mapToDouble(k -> (double) k * (n - k) / n)
                                .toArray(),
                        CLOSE);
        assertThat(graph.eigenvalues("embeddingDimension", 3, "normalized", false))
                .containsExactly(
                        IntStream.of(1, 1, 2)
                                .mapToDouble(k -> 2 - 2 * Math.cos(2 * Math.PI * k / n))
                                .toArray(),
                        within(1e-9));
    }

    @Test
    void theCube() {
        assertThat(new Analysed(NamedGraphs.cube()).resistances(0, 1, 0, 3, 0, 7))
                .containsExactly(new double[] {7.0 / 12, 3.0 / 4, 5.0 / 6}, CLOSE);
    }

    @Test
    void petersen() {
        Analysed graph = new Analysed(NamedGraphs.petersen());
        assertThat(graph.resistances(0, 1, 0, 5, 0, 2, 0, 6)).containsExactly(new double[] {0.6, 0.6, 0.8, 0.8}, CLOSE);
        assertThat(graph.eigenvalue()).isCloseTo(2, CLOSE);
        assertThat(graph.eigenvalues("embeddingDimension", 9, "normalized", false))
                .containsExactly(new double[] {2, 2, 2, 2, 2, 5, 5, 5, 5}, CLOSE);
    }

    @Test
    void leveragesSumToNodesLessComponents() {
        Analysed graph = new Analysed(Graphs.random(40, 0.5, 3, 1).beside(Graphs.grid(7, 9)));
        assertThat(Arrays.stream(weights(graph.perEdge("resistance", "leverage")))
                        .sum())
                .isCloseTo(103 - 2, CLOSE);
    }

    @Test
    @Tag("long")
    void theStrongestTiesOfAProductInOnlineRetail() {
        List<List<String>> lines = SimilarityGraphs.rows(PublicGraphs.folder().resolve("online-retail.csv.gz"));
        try (TestDatabase shop = new TestDatabase(1L << 30)) {
            Map<String, String> nodes = new HashMap<>();
            for (int from = 0; from < lines.size(); from += Database.BATCH) {
                try (Transaction transaction = shop.embedded().beginTx()) {
                    Function<String, Node> named =
                            code -> transaction.getNodeByElementId(nodes.computeIfAbsent(code, unused -> {
                                Node node = transaction.createNode();
                                node.setProperty("code", code);
                                return node.getElementId();
                            }));
                    for (List<String> line : lines.subList(from, Math.min(lines.size(), from + Database.BATCH))) {
                        named.apply("invoice " + line.get(1))
                                .createRelationshipTo(named.apply(line.get(2)), Database.G)
                                .setProperty("quantity", Long.parseLong(line.get(3)));
                    }
                    transaction.commit();
                }
            }
            Map<String, Object> keys = map(
                    "relationshipTypes",
                    "G",
                    "cooccurrence",
                    "TARGET",
                    "aggregation",
                    "MAX",
                    "relationshipFilter",
                    map("quantity", map("min", 1)),
                    "randomSeed",
                    1);
            List<List<Object>> strongest = List.of(
                    List.of("22699", 525.0), List.of("22697", 509.0), List.of("47566", 395.0), List.of("22698", 392.0));
            assertThat(shop.run(
                            "WITH $keys AS keys MATCH (p {code: '22423'}) CALL spectral.related.stream(keys {.*, sourceNodes: p, measure: 'WEIGHT', topK: 4}) YIELD node, score RETURN [node.code, score]",
                            "keys",
                            keys))
                    .extracting(row -> row.get(0).asList())
                    .isEqualTo(strongest);
            keys.putAll(map("topK", 10, "writeRelationshipType", "H", "originalWeightProperty", "shared"));
            Record summary = shop.call("sparsify.write", keys);
            assertThat(summary.asMap()).containsEntry("nodeCount", 3914L).containsEntry("pairCount", 28_540_626L);
            assertThat(summary.get("keptCount").asLong()).isLessThanOrEqualTo(18 * 3914);
            assertThat(
                            shop.run(
                                    "MATCH ({code: '22423'})-[r:H]-(p) RETURN [p.code, r.shared] ORDER BY r.shared DESC LIMIT 4"))
                    .extracting(row -> row.get(0).asList())
                    .isEqualTo(strongest);
        }
    }
}
