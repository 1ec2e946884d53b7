package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Which nodes get a row from {@code related} and {@code recommend}, from the store and from a live graph. */
@Timeout(120)
class ChosenRowsTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void dropGraphs() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withItsSourcesPageRankMatchesADenseOneAndSumsToOne(boolean live) {
        TestGraph graph = Graphs.random(60, 0.2, 2, 1);
        db.store(graph);
        double[] weights = IntStream.range(0, 60)
                .mapToDouble(node -> (1 + node % 5) / 180.0)
                .toArray();
        double[] exact = DenseAlgebra.diffusion(graph, 0.85, weights);
        Map<Integer, Double> found = rows(
                "related",
                "MATCH (n) WITH collect([n, 1 + n.i % 5]) AS s",
                input(live),
                "includeSources",
                true,
                "topK",
                100,
                "tolerance",
                1e-9);
        assertThat(found)
                .hasSize(60)
                .allSatisfy((node, score) ->
                        assertThat(score).isCloseTo(exact[node] * DenseAlgebra.degrees(graph)[node], within(1e-9)));
        assertThat(found.values().stream().mapToDouble(score -> score).sum()).isCloseTo(1, within(1e-8));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSourceThatIsBothHasTheRoleThatItIsGiven(boolean live) {
        db.store(new TestGraph(6)
                .add(0, 1, 1)
                .add(0, 2, 1)
                .add(4, 0, 1)
                .add(4, 1, 1)
                .add(5, 1, 1)
                .add(5, 2, 1)
                .add(5, 3, 1));
        Map<String, Object> follows = input(live, "cooccurrence", "TARGET");
        assertThat(rows("recommend", node(0), follows, "sourceRole", "GROUP")).containsOnlyKeys(3);
        assertThat(rows("recommend", node(0), follows, "sourceRole", "MEMBER", "topK", 1))
                .containsOnlyKeys(1);
        assertThat(rows("related", node(0), follows, "topK", 1)).containsOnlyKeys(1);
        assertThat(rows("related", node(0), follows, "sourceRole", "GROUP")).containsOnlyKeys(3);
        assertThatThrownBy(() -> rows("recommend", node(0), follows)).hasMessageContaining("`sourceRole`");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGroupIsNotOfferedWhatAFilterOrAZeroLeftOut(boolean live) {
        db.store(new TestGraph(6)
                .add(4, 0, 5)
                .add(4, 1, 5)
                .add(4, 2, 5)
                .add(4, 3, 5)
                .add(5, 0, 5)
                .add(5, 1, 1)
                .add(5, 2, 7));
        db.run("MATCH ()-[r {w: 7.0}]->() SET r.w = 0, r.stars = 5");
        db.run("MATCH ()-[r]->() WHERE r.w > 0 SET r.stars = r.w");
        Map<String, Object> ratings =
                input(live, "cooccurrence", "TARGET", "relationshipFilter", Map.of("stars", Map.of("min", 4)));
        for (String procedure : List.of("recommend", "related")) {
            assertThat(rows(procedure, node(5), ratings)).containsOnlyKeys(3);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTargetThatIsReachedGetsItsRowWhateverItsScore(boolean live) {
        // A chain of baskets, and one apart.
        TwoSided chain = new TwoSided(80).add(38, 79, 1).add(39, 79, 1);
        IntStream.range(0, 37).forEach(item -> chain.add(item, 40 + item, 1).add(item + 1, 40 + item, 1));
        db.store(chain.asEdges());
        Map<String, Object> baskets = input(live, "cooccurrence", "SOURCE");
        List<Object> targets = db.run("MATCH (n) WHERE n.i IN [1, 2, 37, 39] RETURN collect(id(n))")
                .get(0)
                .get(0)
                .asList();
        double[] source = new double[80];
        source[0] = 1;
        double[] exact = chain.recommendations(source, 0.4, 10, 0.1);
        Map<Integer, Double> found = rows("recommend", node(0), baskets, "targetNodes", targets);
        assertThat(found)
                .containsOnlyKeys(1, 2, 37)
                .allSatisfy((node, score) ->
                        assertThat(score).isCloseTo(exact[node], within(0.01 * Math.abs(exact[2]))));
        assertThat(List.copyOf(found.keySet())).containsExactly(1, 37, 2);
        assertThat(rows("related", node(0), baskets, "targetNodes", targets, "dampingFactor", 0.1))
                .containsOnlyKeys(1, 2, 37);
    }

    private static String node(int i) {
        return "MATCH (s {i: " + i + "})";
    }

    private Map<String, Object> input(boolean live, Object... entries) {
        Map<String, Object> keys = config(entries);
        if (live) {
            keys.put("sparsify", false);
            db.run("CALL spectral.maintain.start('s', $keys)", "keys", keys);
        }
        return live ? map("maintained", "s") : keys;
    }

    private Map<Integer, Double> rows(String procedure, String sources, Map<String, Object> input, Object... entries) {
        Map<String, Object> keys = map(entries);
        keys.putAll(input);
        Map<Integer, Double> rows = new LinkedHashMap<>();
        db.run(
                        sources + " WITH s, $keys AS keys CALL spectral." + procedure
                                + ".stream(keys {.*, sourceNodes: s}) YIELD node, score RETURN node.i, score",
                        "keys",
                        keys)
                .forEach(row -> rows.put(row.get(0).asInt(), row.get(1).asDouble()));
        return rows;
    }
}
