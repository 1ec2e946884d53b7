package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.graphdb.Label;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;

class SparsifyProceduresTest {
    private final TestDatabase db = TestDatabase.emptied();

    @AfterEach
    void allMemoryIsFreed() {
        assertThat(db.offHeapBytes()).isZero();
    }

    @Test
    void everyModeGivesTheSameTrueResultAtAnyConcurrency() {
        TestGraph graph = Graphs.cliqueChain(200, 1e-16, 1, 1).beside(Graphs.random(260, 1, 2, 1));
        db.store(graph);
        Record written = db.call("sparsify.write", config("writeRelationshipType", "H", "concurrency", 1));
        long seed = written.get("configuration").get("randomSeed").asLong();
        TestGraph kept = db.read(660, "H", "weight");
        double exact = DenseJudge.measure(graph, kept).epsilon();
        double reported = written.get("epsilon").asDouble();

        assertThat(reported).isBetween(exact, exact + 0.02).isLessThanOrEqualTo(0.5);
        assertThat(written.asMap())
                .containsAllEntriesOf(counts(660, graph.size(), graph.size(), 0, 2))
                .containsEntry("keptCount", (long) kept.size())
                .containsEntry("relationshipsWritten", (long) kept.size())
                .containsKeys("offHeapBytes", "preProcessingMillis", "computeMillis", "writeMillis");
        assertThat(db.stream(660, config("randomSeed", seed, "concurrency", 1000)))
                .isEqualTo(kept);
        assertThat(db.call("sparsify.stats", config("randomSeed", seed))
                        .get("epsilon")
                        .asDouble())
                .isEqualTo(reported);
        assertThat(db.call("verify", config("candidateRelationshipType", "H"))
                        .get("epsilon")
                        .asDouble())
                .isBetween(exact, exact + 0.004);
        assertThat(db.read(660, "G", "w").edges()).hasSameSizeAs(graph.edges());

        Record estimate = db.call("sparsify.estimate", config("writeRelationshipType", "H"));
        assertThat(written.get("offHeapBytes").asLong())
                .isBetween(
                        estimate.get("bytesMin").asLong(),
                        estimate.get("offHeapBytes").asLong());
        assertThat(estimate.asMap()).containsEntry("nodeCount", 660L).containsEntry("relationshipCount", (long)
                graph.size());
        assertThat(estimate.get("requiredMemory").asString()).matches("\\[.* MiB \\.\\.\\. .* MiB]");
    }

    @Test
    @Tag("long")
    void aSmallTypeInALargeStoreIsReadAlikeWithAndWithoutTheTypeIndex() {
        db.store(Graphs.random(280, 1, 1, 1));
        db.run("MATCH (a:N), (b:N) WITH a, b LIMIT 45000 CREATE (a)-[:OTHER]->(b), (b)-[:OTHER]->(a)");
        TestGraph throughIndex = db.stream(280, config("randomSeed", 1, "concurrency", 2));
        String index = db.run(
                        "SHOW LOOKUP INDEXES YIELD name, entityType WHERE entityType = 'RELATIONSHIP' RETURN name")
                .get(0)
                .get(0)
                .asString();
        db.run("DROP INDEX $name", "name", index);
        try {
            assertThat(db.stream(280, config("randomSeed", 1, "concurrency", 2)))
                    .isEqualTo(throughIndex);
        } finally {
            db.run("CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)");
            db.run("CALL db.awaitIndexes()");
        }
        assertThat(throughIndex.size()).isBetween(280, 2800);
    }

    @Test
    void parallelAndOppositeRelationshipsMergeAndLoopsAndZerosAreSkipped() {
        db.run("""
                CREATE (a {i: 0}), (b {i: 1}), (c {i: 2}), (d {i: 3}), ({i: 4}),
                  (a)-[:G {w: 1}]->(b), (a)-[:G {w: 2.5}]->(b), (b)-[:G2 {w: 4}]->(a), (b)-[:G]->(c),
                  (d)-[:G {w: 9}]->(d), (c)-[:G {w: 0}]->(d), (a)-[:OTHER {w: 1}]->(d)""");
        Map<String, Object> both = config("relationshipTypes", List.of("G", "G2", "G"), "defaultWeight", 3);
        assertThat(db.call("sparsify.stats", both).asMap())
                .containsAllEntriesOf(counts(3, 6, 2, 2, 1))
                .containsEntry("epsilon", 0.0);
        assertThat(weights(both)).containsExactly(3.0, 7.5);
        both.put("aggregation", "max");
        assertThat(weights(both)).containsExactly(3.0, 4.0);
        assertThat(weights(map("relationshipTypes", "G"))).containsExactly(1.0, 1.0, 2.0);
    }

    @Test
    void bothEndsNeedOneOfTheLabels() {
        db.run("CREATE (:A)-[:G {w: 1}]->(:B)-[:G {w: 2}]->(:A:C)-[:G {w: 'bad'}]->(:C)");
        assertThat(weights(config("nodeLabels", List.of("A", "B")))).containsExactly(1.0, 2.0);
        assertThat(db.call("sparsify.stats", config("nodeLabels", "A")).asMap())
                .containsAllEntriesOf(counts(0, 0, 0, 0, 0));
    }

    @Test
    void aKnownTypeWithNoRelationshipsGivesAnEmptyResult() {
        db.run("CREATE ()-[r:G {w: 1}]->() DELETE r");
        assertThat(weights(config())).isEmpty();
        assertThat(db.call("sparsify.write", config("writeRelationshipType", "EMPTY"))
                        .asMap())
                .containsAllEntriesOf(counts(0, 0, 0, 0, 0))
                .containsEntry("relationshipsWritten", 0L);
        assertThat(db.call("verify", config("candidateRelationshipType", "EMPTY"))
                        .asMap())
                .containsEntry("epsilon", 0.0);
    }

    @Test
    void aRowGivesEachNodeTwice() {
        db.store(Graphs.star(3));
        assertThat(db.number("""
                        CALL spectral.sparsify.stream($config) YIELD source, target, sourceNodeId, targetNodeId
                        WHERE id(source) = sourceNodeId AND id(target) = targetNodeId RETURN count(*)""", "config", config())).isEqualTo(3);
    }

    @Test
    void keysIgnoreCaseNullIsAbsentAndDefaultsAreFilledIn() {
        db.store(Graphs.complete(60));
        Record row = db.call(
                "sparsify.stats",
                map("RELATIONSHIPTYPES", "G", "epsilon", null, "maxrelationships", 300, "Certify", false));
        assertThat(row.get("keptCount").asInt()).isBetween(270, 300);
        assertThat(row.asMap())
                .containsEntry("epsilon", null)
                .containsEntry("lambdaMin", null)
                .containsEntry("lambdaMax", null);
        assertThat(row.get("configuration").asMap())
                .containsEntry("relationshipTypes", List.of("G"))
                .containsEntry("maxRelationships", 300L)
                .containsEntry("aggregation", "SUM")
                .containsEntry("method", "resistance")
                .containsEntry("sudo", false);
        assertThat(db.call("sparsify.stats", row.get("configuration").asMap()).get("keptCount"))
                .isEqualTo(row.get("keptCount"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"has space", "back`tick", "X`]->() DETACH DELETE n //", "%s ünï \\u0060 $x"})
    void namesStayText(String name) {
        try (var transaction = db.embedded().beginTx()) {
            var label = Label.label(name);
            transaction
                    .createNode(label)
                    .createRelationshipTo(transaction.createNode(label), () -> name)
                    .setProperty(name, 2);
            transaction.commit();
        }
        Map<String, Object> config =
                map("relationshipTypes", name, "nodeLabels", name, "relationshipWeightProperty", name);
        config.putAll(map("writeRelationshipType", name + name, "writeProperty", name));
        db.call("sparsify.write", config);
        assertThat(db.number("MATCH ()-[r]->() WHERE type(r) = $n + $n AND r[$n] = 2 RETURN count(r)", "n", name))
                .isOne();
        assertThat(db.count(name)).isOne();
        assertThat(db.error("sparsify.write", config)).contains(name + name, "replace");
    }

    @Test
    void verifyReportsSplitsAndJoins() {
        db.run("""
                CREATE (a)-[:G {w: 1}]->(b)-[:G {w: 1}]->(c), (a)-[:SPLIT {weight: 1}]->(b),
                  (a)-[:JOIN {x: 1}]->(b)-[:JOIN {x: 1}]->(c)-[:JOIN {x: 1}]->()""");
        assertThat(db.call("verify", config("candidateRelationshipType", "SPLIT"))
                        .asMap())
                .containsEntry("lambdaMin", 0.0)
                .containsEntry("epsilon", 1.0)
                .containsEntry("keptCount", 1L);
        assertThat(db.call("verify", config("candidateRelationshipType", "JOIN", "candidateWeightProperty", "x"))
                        .asMap())
                .containsEntry("lambdaMax", Double.POSITIVE_INFINITY)
                .containsAllEntriesOf(counts(3, 2, 2, 0, 1));
    }

    @Test
    void everyProcedureIsDescribedAndInfoAnswers() {
        List<Record> procedures = db.run("SHOW PROCEDURES YIELD name, description WHERE name STARTS WITH 'spectral.'");
        assertThat(procedures)
                .hasSizeGreaterThanOrEqualTo(7)
                .allMatch(row -> row.get(1).asString().length() > 30);
        Record info = db.run("CALL spectral.info()").get(0);
        assertThat(info.get("version").asString()).matches("\\d+\\.\\d+\\.\\d+.*");
        assertThat(info.asMap()).containsEntry("gdsAvailable", false).containsEntry("offHeapLimitBytes", 1L << 30);
    }

    private List<Double> weights(Map<String, Object> config) {
        return db
                .run("CALL spectral.sparsify.stream($c) YIELD weight RETURN weight ORDER BY weight", "c", config)
                .stream()
                .map(row -> row.get(0).asDouble())
                .toList();
    }

    private static Map<String, Object> counts(
            long nodes, long relationships, long edges, long skipped, long components) {
        return Map.of(
                "nodeCount", nodes,
                "relationshipCount", relationships,
                "edgeCount", edges,
                "skippedCount", skipped,
                "componentCount", components);
    }
}
