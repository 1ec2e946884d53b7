package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import spectral.neo4j.config.SparsifyMethod;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

/** Awkward and bad input gets the default method's results and errors under every other. */
@ParameterizedClass
@EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "RESISTANCE")
@Tag("long")
class EveryMethodProceduresTest {
    private static final List<String> COUNTS =
            List.of("nodeCount", "relationshipCount", "edgeCount", "skippedCount", "componentCount");

    private final TestDatabase db = TestDatabase.emptied();
    private final String method;

    EveryMethodProceduresTest(SparsifyMethod method) {
        this.method = method.spelling();
    }

    @AfterEach
    void allMemoryIsFreed() {
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void aDenseGraphWithRepeatsLoopsZerosAndStrangersIsWrittenWithATrueEpsilon() {
        TestGraph graph = Graphs.random(120, 1, 0.5, 1).beside(Graphs.complete(4));
        db.store(graph);
        db.run("MATCH (a)-[r:G]->(b) WHERE (a.i + b.i) % 3 = 0 CREATE (b)-[:G {w: r.w / 2}]->(a)");
        db.run("MATCH (a:N) CREATE (a)-[:G {w: 1}]->(a), (a)-[:G {w: 0}]->(:N), (:Stranger)-[:G {w: 'bad'}]->(a)");
        Map<String, Object> config = config("nodeLabels", "N", "aggregation", "MAX", "certify", true, "randomSeed", 1);

        Record written = db.call("sparsify.write", with(config, "writeRelationshipType", "H", "concurrency", 1));

        TestGraph kept = db.read(124, "H", "weight");
        double exact = DenseJudge.measure(graph, kept).epsilon();
        assertThat(written.get("epsilon").asDouble()).isBetween(exact, Math.min(0.5, exact + 0.02));
        assertThat(kept.size()).isLessThan(graph.size() * 3 / 4);
        assertThat(counts(written)).isEqualTo(counts(db.call("sparsify.stats", config)));
        assertThat(written.get("configuration").get("method").asString()).isEqualTo(method);
        assertThat(db.stream(124, with(config, "concurrency", 3))).isEqualTo(kept);
    }

    @Test
    void smallAndEmptyGraphsGiveTheSameRows() {
        db.run("""
                CREATE (a {i: 0}), (b {i: 1}), (c {i: 2}), (d {i: 3}), ({i: 4}),
                  (a)-[:G {w: 1}]->(b), (a)-[:G {w: 2.5}]->(b), (b)-[:G2 {w: 4}]->(a), (c)-[:G]->(b),
                  (d)-[:G {w: 9}]->(d), (c)-[:G {w: 0}]->(d), (d)-[:LOOP {w: 1}]->(d), (a)-[gone:GONE]->(b)
                DELETE gone""");
        for (Object types : List.of(List.of("G", "G2"), "LOOP", "GONE")) {
            for (String aggregation : List.of("SUM", "MAX")) {
                Map<String, Object> config =
                        config("relationshipTypes", types, "defaultWeight", 3, "aggregation", aggregation);

                assertThat(db.stream(5, with(config))).isEqualTo(db.stream(5, config));
                assertThat(counts(db.call("sparsify.stats", with(config))))
                        .isEqualTo(counts(db.call("sparsify.stats", config)));
            }
        }
    }

    @Test
    void badWeightsAndGoalsGiveTheSameErrors() {
        db.store(Graphs.complete(5));
        assertSameError(config("writeRelationshipType", "H", "maxRelationships", 3));
        assertSameError(config("writeRelationshipType", "G"));
        for (Object weight : Arrays.asList(null, "0.5", -3, Double.NaN, Double.POSITIVE_INFINITY, List.of(1))) {
            db.run("MATCH ({i: 3})-[r]->({i: 4}) SET r.w = $w", "w", weight);
            assertSameError(config("writeRelationshipType", "H"));
        }
        db.run("MATCH ()-[r]->() DELETE r");
        db.run("CREATE (a), (b) FOREACH (i IN range(1, 10) | CREATE (a)-[:G {w: 1e308}]->(b))");
        assertSameError(config("writeRelationshipType", "H"));
        assertThat(db.count("H")).isZero();
    }

    @Test
    void uncommittedChangesAreSeen() {
        db.store(Graphs.star(3));
        try (Session session = db.session();
                Transaction transaction = session.beginTransaction()) {
            transaction.run("MATCH ({i: 0})-[r]->(b {i: 1}) DELETE r CREATE (:N)-[:G {w: 7}]->(b)");
            transaction.run("MATCH ({i: 0})-[r]->({i: 2}) SET r.w = 5");

            assertThat(transaction
                            .run(
                                    "CALL spectral.sparsify.stream($c) YIELD weight RETURN weight ORDER BY weight",
                                    map("c", with(config())))
                            .list(row -> row.get(0).asDouble()))
                    .containsExactly(1.0, 5.0, 7.0);
        }
    }

    private void assertSameError(Map<String, Object> config) {
        // Only a method that takes `signed` may advise it.
        String advice = "; or give `signed: true` for ties of opposition";
        assertThat(db.error("sparsify.write", with(config)).replace(advice, ""))
                .isEqualTo(db.error("sparsify.write", config).replace(advice, ""));
    }

    private Map<String, Object> with(Map<String, Object> config, Object... entries) {
        Map<String, Object> chosen = map(entries);
        chosen.putAll(config);
        chosen.put("method", method);
        return chosen;
    }

    private static List<Long> counts(Record summary) {
        return COUNTS.stream().map(column -> summary.get(column).asLong()).toList();
    }
}
