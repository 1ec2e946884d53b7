package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import spectral.testing.PublicGraphs;
import spectral.testing.SignedJudge;
import spectral.testing.TestGraph;

@Timeout(300)
class SignedProceduresTest {
    private static final int NODES = 100;

    private final TestDatabase db = TestDatabase.emptied();

    static Stream<Arguments> cases() {
        return Stream.of(
                        named("balanced", SignedJudge.factions(NODES)),
                        named(
                                "one edge of the wrong sign",
                                SignedJudge.factions(NODES).add(4, 7, 0.5)),
                        named("pairs with both signs", SignedJudge.mixed(NODES)))
                .flatMap(graph ->
                        Stream.of("resistance", "sketch", "heavyHitters").map(method -> Arguments.of(graph, method)));
    }

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void epsilonHoldsForBothEnergiesAndEdgesKeepTheirSigns(TestGraph graph, String method) {
        db.store(graph);
        Record summary = db.call(
                "sparsify.write",
                config("signed", true, "method", method, "randomSeed", 1, "writeRelationshipType", "H"));
        TestGraph kept = db.read(NODES, "H", "weight");
        double exact = SignedJudge.epsilon(graph, kept);
        assertThat(summary.get("epsilon").asDouble()).isBetween(exact, Math.min(0.5, exact + 0.02));
        assertThat(summary.asMap())
                .containsEntry("nodeCount", (long) NODES)
                .containsEntry("componentCount", 1L)
                .containsEntry("edgeCount", (long) graph.size())
                .containsEntry("keptCount", (long) kept.size());
        assertThat(kept.size()).isLessThan((method.equals("resistance") ? 10 : 24) * NODES);
        assertThat(ties(graph)).containsAll(ties(kept));
        Record verified = db.call("verify", config("signed", true, "candidateRelationshipType", "H"));
        assertThat(verified.get("epsilon").asDouble()).isCloseTo(exact, within(0.005));
        assertThat(verified.get("keptCount").asLong()).isEqualTo(kept.size());
    }

    @Test
    void theLeastSizeKeepsAnOddCycle() {
        db.store(SignedJudge.factions(NODES).add(4, 7, 0.5));
        assertThat(db.error("sparsify.stats", config("signed", true, "maxRelationships", NODES - 1)))
                .contains("of " + NODES + ".");
        for (int limit : new int[] {NODES, 500}) {
            assertThat(ties(db.stream(NODES, config("signed", true, "maxRelationships", limit))))
                    .hasSizeBetween(limit * 9 / 10, limit)
                    .contains(List.of(4, 7, 1));
        }
    }

    @Test
    void solveTakesAnyDiagonallyDominantSystem() {
        TestGraph graph = SignedJudge.mixed(20).beside(SignedJudge.factions(10));
        db.store(graph);
        db.run(
                "MATCH (n) SET n.b = CASE WHEN n.i < 20 THEN sin(n.i) ELSE n.i / 2 END, n.odd = n.i % 2, n.leak = n.i / 29");
        DMatrixRMaj matrix = SignedJudge.matrix(graph, true);
        assertSolves(matrix, config("demandProperty", "b"));
        assertThat(db.error("solve.stream", config("signed", true, "demandProperty", "odd")))
                .contains("balanced", "same sum", "diagonalProperty");
        matrix.add(29, 29, 1);
        assertSolves(matrix, config("demandProperty", "odd", "diagonalProperty", "leak"));
    }

    @Test
    void othersRefuseTheKeyByName() {
        db.store(SignedJudge.factions(5));
        assertThat(db.error("sparsify.stats", config())).contains("negative", "`signed: true`");
        assertThat(db.error("sparsify.stats", config("signed", true, "method", "spine")))
                .contains("`signed`", "'resistance'");
        assertThat(db.error("sparsify.stats", config("signed", true, "cooccurrence", "SOURCE")))
                .contains("`signed`", "`cooccurrence`");
        assertThat(db.error("fiedler.stats", config("signed", true))).contains("`signed`", "abs()");
        assertThat(db.errorOf(
                        "CALL spectral.maintain.start('s', $keys)", "keys", config("signed", true, "method", "bundle")))
                .contains("`signed`", "'sketch'");
        Maintained.start(db, "signed", true);
        assertThat(db.error("sparsify.stats", map("maintained", "s"))).contains("`signed: true`");
        assertThat(db.stream(5, map("maintained", "s", "signed", true))).isEqualTo(db.read(5, "H", "weight"));
    }

    @Test
    @Tag("long")
    void aMaintainedOneFollowsFlipsDeletesTamperingAndARestart(@TempDir Path home) {
        try (RestartableDatabase own = new RestartableDatabase(home)) {
            own.store(SignedJudge.factions(NODES));
            Maintained sparsifier = Maintained.start(own, "signed", true);
            for (String change : List.of(
                    "RETURN 1",
                    "MATCH ({i: 4})-[r:G]->({i: 7}) SET r.w = -r.w",
                    "MATCH (a {i: 1}), (b {i: 3}) CREATE (a)-[:G {w: -30}]->(b), (a)-[:G {w: 40}]->(b), (b)-[:G {w: -1}]->(:N)",
                    "MATCH ({i: 1})-[r:H]-() SET r.weight = -r.weight",
                    "MATCH ({i: 3})-[r:H]-() DELETE r",
                    "MATCH (a)-[r:G]->(b) WHERE (a.i * b.i) % 7 = 1 SET r.w = -r.w",
                    "MATCH (a)-[r:G]->(b) WHERE (a.i + 3 * b.i) % 5 < 2 DELETE r")) {
                own.rows(change);
                sparsifier.assertFollowsWithoutRebuild();
            }
            own.stop();
            own.start();
            own.rows("MATCH ({i: 9})-[r:G]-() SET r.w = -r.w");
            assertThat(sparsifier.assertMeasured().rebuilds()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bitcoin-alpha", "correlations"})
    @Tag("slow")
    @Timeout(3000)
    void publicGraphsAreWithinEpsilon(String name) {
        TestGraph graph = PublicGraphs.loadSigned(name);
        db.store(graph);
        TestGraph kept = db.stream(graph.nodeCount(), config("signed", true, "randomSeed", 1));
        assertThat(kept.size()).isLessThan(Math.min(graph.size(), 10 * graph.nodeCount()));
        assertThat(SignedJudge.isWithin(graph, kept, 0.5)).isTrue();
        assertThat(SignedJudge.isWithin(graph, kept, 0.2)).isFalse();
    }

    private void assertSolves(DMatrixRMaj matrix, Map<String, Object> keys) {
        keys.put("signed", true);
        List<Record> rows = db.run(
                "CALL spectral.solve.stream($keys) YIELD node, potential RETURN potential, node[$keys.demandProperty] ORDER BY node.i",
                "keys",
                keys);
        DMatrixRMaj x = new DMatrixRMaj(
                rows.stream().mapToDouble(row -> row.get(0).asDouble()).toArray());
        assertThat(CommonOps_DDRM.mult(matrix, x, null).data)
                .containsExactly(
                        rows.stream().mapToDouble(row -> row.get(1).asDouble()).toArray(), within(1e-6));
    }

    private static Set<List<Integer>> ties(TestGraph graph) {
        return graph.edges().stream()
                .map(e -> List.of(Math.min(e.source(), e.target()), Math.max(e.source(), e.target()), (int)
                        Math.signum(e.weight())))
                .collect(Collectors.toSet());
    }
}
