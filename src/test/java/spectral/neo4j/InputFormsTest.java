package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;

/** The forms in which clients and the store hand over numbers, lists and names. */
class InputFormsTest {
    private final Analysed graph = new Analysed(NamedGraphs.path(3));
    private final TestDatabase db = graph.db;

    @AfterEach
    void dropSparsifiers() {
        db.dropSparsifiers();
    }

    /** An embedded call keeps a parameter's width, as the HTTP API does. */
    @Test
    void anIdMayBeAWholeNumberOfAnyWidth() {
        int a = (int) db.number("MATCH (n {i: 0}) RETURN id(n)");
        int b = (int) db.number("MATCH (n {i: 2}) RETURN id(n)");
        for (List<?> ends : List.of(List.of(a, b), List.of((double) a, (double) b))) {
            assertThat(embedded(
                            "CALL spectral.resistance.pairs([$ends], $config) YIELD resistance RETURN resistance",
                            ends))
                    .isCloseTo(2, within(1e-9));
            assertThat(embedded("""
                    CALL spectral.flow.stream({relationshipTypes: 'G', sourceNode: $ends[0], targetNode: $ends[1]})
                    YIELD current RETURN sum(abs(current))""", ends)).isCloseTo(2, within(1e-9));
        }
        assertThat(graph.error("flow.stream", "sourceNode", a + 0.5, "targetNode", b))
                .contains("must be a node");
    }

    @Test
    void aListMayComeFromAProperty() {
        db.run("""
                MATCH (a {i: 0}), (b {i: 2})
                SET a.ids = [id(a), id(b)], a.floats = [toFloat(id(a)), toFloat(id(b))], a.types = ['G'],
                    a.texts = [elementId(a), elementId(b)]""");
        try (Transaction transaction = db.embedded().beginTx()) {
            transaction.getNodeByElementId(graph.nodes[0]).setProperty("letters", new char[] {'N'});
            transaction.getNodeByElementId(graph.nodes[0]).setProperty("letter", 'w');
            transaction.commit();
        }
        assertThat(db.run("""
                        MATCH (a {i: 0})
                        CALL spectral.resistance.pairs([a.ids, a.floats, a.texts],
                            {relationshipTypes: a.types, nodeLabels: a.letters, relationshipWeightProperty: a.letter})
                        YIELD resistance RETURN round(resistance, 6)""")).extracting(row -> row.get(0).asDouble()).containsExactly(2.0, 2.0, 2.0);
    }

    @Test
    void aStarTakesEveryLabelAndEveryTypeButTheOutputs() {
        db.run("MATCH (a {i: 0}) CREATE (a)-[:OTHER {w: 1}]->()");
        Maintained.start(db);
        Object[] all = {"relationshipTypes", "*", "nodeLabels", List.of("*")};
        Map<String, Object> write = config(all);
        write.putAll(map("writeRelationshipType", "OUT", "replace", true));
        for (int round = 0; round < 2; round++) {
            assertThat(db.call("sparsify.write", write).get("relationshipCount").asLong())
                    .isEqualTo(3);
        }
        Map<String, Object> verify = config(all);
        verify.putAll(map("candidateRelationshipType", "OUT"));
        assertThat(db.call("verify", verify).get("epsilon").asDouble()).isZero();
    }

    @Test
    void aMaintainedStarFollowsNewTypesAndThoseThatAreNoLongerOutputs() {
        Maintained other = Maintained.startAs(db, "other", "KEPT", "writeProperty", "w");
        Maintained all = Maintained.start(db, "relationshipTypes", "*", "nodeLabels", "*");
        db.run("MATCH (a {i: 0}) CREATE (a)-[:NEVER_SEEN_BEFORE {w: 1}]->()");
        Maintained.startAs(db, "later", "LATER");
        assertThat(all.await().row()).containsEntry("relationshipCount", 3L).containsEntry("rebuilds", 0L);
        assertThat(db.errorOf(
                        "CALL spectral.maintain.start('x', $config)",
                        "config",
                        config("writeRelationshipType", "NEVER_SEEN_BEFORE", "replace", true)))
                .contains("input type");

        db.run("CALL spectral.maintain.drop($name, {keepRelationships: true})", "name", other.name());
        assertThat(all.await().count("relationshipCount")).isEqualTo(5);
        assertThat(all.call("audit").row()).containsEntry("exact", true);
        assertThat(db.count("H")).isEqualTo(3);
    }

    @Test
    void aNodePropertyThatNoNodeOfTheGraphHasIsAnError() {
        graph.set("b", 1, 0, -1);
        db.run("CREATE ({elsewhere: 0})");
        assertThat(graph.error("solve.stream", "demandProperty", "elsewhere")).contains("None of", "`elsewhere`");
        assertThat(graph.error("solve.stats", "demandProperty", "b", "diagonalProperty", "elsewhere"))
                .contains("None of", "`elsewhere`");
    }

    @Test
    void aToleranceBeyondRoundingIsNotBlamedOnTheIterations() {
        Analysed grid = new Analysed(Graphs.grid(9, 9));
        assertThat(grid.error(
                        "flow.stream", "sourceNode", grid.nodes[0], "targetNode", grid.nodes[50], "tolerance", 1e-300))
                .contains("`tolerance`")
                .doesNotContain("maxIterations");
    }

    @Test
    void aMistypedNameStartsWithAHintThatGoesOnceTheNameIsInUse() {
        db.run("CREATE (:Shopper)-[:RESEMBLES {likeness: 1}]->(:Shopper)");
        Maintained type = Maintained.startAs(db, "type", null, "relationshipTypes", "RESEMBELS");
        assertThat(type.await().text("state")).isEqualTo("CURRENT");
        assertThat(type.await().text("lastError")).contains("`RESEMBELS`", "Did you mean `RESEMBLES`");
        assertThat(Maintained.startAs(db, "label", null, "nodeLabels", "shopper")
                        .await()
                        .text("lastError"))
                .contains("`Shopper`");
        assertThat(Maintained.startAs(db, "new", null, "relationshipTypes", "LIKE_NO_OTHER")
                        .await()
                        .text("lastError"))
                .isNull();
        db.run("CREATE ()-[:RESEMBELS {w: 1}]->()");
        assertThat(type.await().text("lastError")).isNull();
    }

    @Test
    void mistakesAboutOutputsAndKeysNameTheCauseAndTheCure() {
        String start = "CALL spectral.maintain.start('new', $config)";
        Map<String, Object> colon = config("writeRelationshipType", ":SPARSE");
        assertThat(List.of(
                        db.error("sparsify.write", colon),
                        db.error("spanner.write", colon),
                        db.errorOf(start, "config", colon)))
                .allSatisfy(message -> assertThat(message).contains("colon", "Give 'SPARSE'"));
        assertThat(db.errorOf(start, "config", config("maxRelationships", 5)))
                .contains("`maxRelationships`", "give `epsilon`")
                .doesNotContain("Unknown");
        Maintained.start(db);
        assertThat(db.error("sparsify.stats", map("graphName", "s"))).contains("'s'", "`maintained`");

        db.run("CREATE CONSTRAINT distinctWeights FOR ()-[r:UNIQUE]-() REQUIRE r.kept IS UNIQUE");
        try {
            assertThat(db.error("sparsify.write", config("writeRelationshipType", "UNIQUE", "writeProperty", "kept")))
                    .contains("`UNIQUE`", "`kept`", "Drop the constraint")
                    .doesNotContain("RelationshipType[", "PropertyKey[");
            assertThat(db.count("UNIQUE")).isZero();
        } finally {
            db.run("DROP CONSTRAINT distinctWeights");
        }
    }

    private double embedded(String query, List<?> ends) {
        return db.embedded().executeTransactionally(query, map("ends", ends, "config", config()), result ->
                (Double) result.next().values().iterator().next());
    }
}
