package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neo4j.driver.Record;
import spectral.demo.EdgeListReader;
import spectral.linalg.Vectors;
import spectral.testing.DenseJudge;
import spectral.testing.Graphs;
import spectral.testing.PublicGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Each procedure gives for the memberships G what it gives for their pairs P, which are stored beside them. */
class CooccurrenceProceduresTest {
    private static final int MEMBERS = 120;

    private final TestDatabase db = TestDatabase.emptied();

    @ParameterizedTest
    @CsvSource({"SOURCE, COUNT", "TARGET, COSINE", "source, NEWMAN"})
    void everyProcedureSeesTheTrueProjection(String end, String similarity) {
        // With a second component, and a node that is in its own group.
        TwoSided memberships = new TwoSided(
                        150, TwoSided.random(MEMBERS, 20, 3, 2, 1).memberships())
                .add(140, 142, 1)
                .add(141, 142, 3)
                .add(5, 5, 2)
                .add(6, 5, 1)
                .add(143, 144, 1);
        TestGraph pairs = memberships.project(similarity);
        String[] nodes = db.store(pairs);
        db.run("MATCH (a)-[r:G]->(b) CREATE (a)-[:P {w: r.w}]->(b) DELETE r");
        db.join(nodes, (end.equals("TARGET") ? memberships.reversed() : memberships).memberships(), 1000);
        db.run(
                "MATCH (n) SET n.demand = CASE WHEN n.i < 120 OR n.i IN [140, 141] THEN n.i % 2 - 0.5 END, n.leak = n.i % 7 / 6");
        Map<String, Object> implied = config("cooccurrence", end, "similarity", similarity, "randomSeed", 1);

        Record written = db.call("sparsify.write", with(implied, "writeRelationshipType", "H"));
        double exact = DenseJudge.measure(pairs, db.read(150, "H", "weight")).epsilon();
        assertThat(written.get("epsilon").asDouble()).isBetween(exact, Math.min(0.5, exact + 0.02));
        assertThat(written.asMap())
                .containsEntry("nodeCount", 122L)
                .containsEntry("componentCount", 2L)
                .containsEntry("edgeCount", null)
                .containsEntry("skippedCount", 0L);
        assertThat(db.call("verify", with(implied, "candidateRelationshipType", "H"))
                        .get("epsilon")
                        .asDouble())
                .isCloseTo(exact, within(0.005));
        assertThat(db.call("sparsify.estimate", implied).get("offHeapBytes").asLong())
                .isGreaterThan(written.get("offHeapBytes").asLong());

        assertAlike(
                "resistance.pairs([[$a, $b], [$a, $c]], $keys) YIELD resistance RETURN 1 / resistance", implied, nodes);
        assertAlike(
                "solve.stream($keys) YIELD potential RETURN potential",
                with(implied, "demandProperty", "demand"),
                nodes);
        assertAlike(
                "solve.stream($keys) YIELD potential RETURN potential",
                with(implied, "demandProperty", "demand", "diagonalProperty", "leak"),
                nodes);
        assertAlike("fiedler.stream($keys) YIELD value RETURN coalesce(value, 0.0)", implied, nodes);
        assertAlike(
                "embedding.stats($keys) YIELD eigenvalues UNWIND eigenvalues AS value RETURN value",
                with(implied, "embeddingDimension", 3),
                nodes);
        assertAlike(
                "partition.stats($keys) YIELD conductance, cutWeight UNWIND [conductance, cutWeight] AS value RETURN value",
                implied,
                nodes);
    }

    @Test
    void aSparseProjectionComesBackWholeAndExact() {
        TestGraph chain = new TestGraph(61);
        IntStream.range(0, 30).forEach(i -> chain.add(i, 31 + i, 2).add(i + 1, 31 + i, 3));
        db.store(chain);
        assertThat(db.call("sparsify.stats", config("cooccurrence", "SOURCE")).asMap())
                .containsEntry("epsilon", 0.0)
                .containsEntry("groupCount", 30L)
                .containsEntry("pairCount", 30L);
        assertThat(db.stream(61, config("cooccurrence", "SOURCE")).edges())
                .hasSize(30)
                .allMatch(edge -> Math.abs(edge.weight() - 6) < 1e-14);
        assertThat(db.call("sparsify.stats", config()).asMap())
                .containsEntry("edgeCount", 60L)
                .containsEntry("groupCount", null)
                .containsEntry("pairCount", null);
    }

    @Test
    void groupsOfOneMakeAnEmptyGraph() {
        db.store(new TestGraph(4).add(0, 1, 1).add(2, 3, 1));
        assertThat(db.call("sparsify.stats", config("cooccurrence", "SOURCE")).asMap())
                .containsEntry("nodeCount", 0L)
                .containsEntry("keptCount", 0L)
                .containsEntry("groupCount", 2L);
        assertThat(db.run("CALL spectral.fiedler.stream($keys)", "keys", config("cooccurrence", "SOURCE")))
                .isEmpty();
    }

    @Test
    void badInputNamesItsCureAndWritesNothing() {
        db.store(new TestGraph(3).add(0, 2, 1e200).add(1, 2, 1e200));
        Map<String, Object> keys = config("cooccurrence", "SOURCE", "writeRelationshipType", "H");
        assertThat(db.error("sparsify.write", keys)).contains("overflow", "constant");
        assertThat(db.error("sparsify.write", with(keys, "similarity", "jaccard")))
                .contains("every pair", "'COSINE'");
        assertThat(db.error("sparsify.write", with(keys, "cooccurrence", null, "similarity", "COSINE")))
                .contains("needs `cooccurrence`");
        assertThat(db.error("sparsify.write", with(keys, "cooccurrence", true))).contains("'SOURCE' or 'TARGET'");
        assertThat(db.error("sparsify.write", with(keys, "method", "streaming")))
                .contains("`method`", "`cooccurrence`");
        for (String procedure : List.of("resistance.stream", "flow.stream", "spanner.stats")) {
            assertThat(db.error(procedure, config("cooccurrence", "SOURCE")))
                    .contains("`cooccurrence`", "spectral.sparsify.write");
        }
        assertThat(db.errorOf("CALL spectral.maintain.start('s', $keys)", "keys", with(keys, "method", "sketch")))
                .contains("`cooccurrence`", "'resistance'");
        assertThat(db.count("H")).isZero();
        assertThat(db.stream(3, config("cooccurrence", "SOURCE", "similarity", "COSINE"))
                        .edges())
                .containsExactly(new TestGraph.Edge(0, 1, 1));
    }

    @Test
    @Tag("long")
    void marvelHasItsKnownValues() {
        spectral.demo.EdgeList appearances =
                EdgeListReader.read(PublicGraphs.folder().resolve("marvel-appearances.csv.gz"));
        spectral.demo.EdgeList heroes =
                EdgeListReader.read(PublicGraphs.folder().resolve("marvel.csv.gz"));
        String[] nodes = db.store(PublicGraphs.load("marvel-appearances"));
        db.run("MATCH (a)-[r:G]->(b) CREATE (a)-[:IN]->(b) DELETE r");
        Map<String, Integer> numbers = new HashMap<>();
        appearances.names().forEach(name -> numbers.put(name, numbers.size()));
        db.join(
                heroes.names().stream().map(name -> nodes[numbers.get(name)]).toArray(String[]::new),
                PublicGraphs.load("marvel").edges(),
                Database.BATCH);

        Record written = db.call(
                "sparsify.write",
                map("relationshipTypes", "IN", "cooccurrence", "SOURCE", "writeRelationshipType", "H"));
        assertThat(written.get("pairCount").asLong()).isEqualTo(579_171);
        assertThat(written.get("nodeCount").asLong()).isEqualTo(heroes.nodeCount());
        assertThat(db.call("verify", config("candidateRelationshipType", "H"))
                        .get("epsilon")
                        .asDouble())
                .isBetween(
                        written.get("epsilon").asDouble() - 0.02,
                        written.get("epsilon").asDouble() + 0.003);
        assertThat(db.call(
                                "verify",
                                map(
                                        "relationshipTypes",
                                        "IN",
                                        "cooccurrence",
                                        "SOURCE",
                                        "candidateRelationshipType",
                                        "G",
                                        "candidateWeightProperty",
                                        "w"))
                        .get("epsilon")
                        .asDouble())
                .isLessThan(1e-12);

        Map<String, Object> comics = map("relationshipTypes", "IN", "cooccurrence", "TARGET");
        Record thinned = db.call("sparsify.stats", comics);
        assertThat(thinned.asMap()).containsEntry("nodeCount", 12_634L).containsEntry("pairCount", 11_976_783L);
        assertThat(thinned.get("keptCount").asLong()).isLessThan(10 * 12_634);
        assertThat(db.call("sparsify.stats", with(comics, "maxRelationships", 100_000_000))
                        .get("keptCount")
                        .asLong())
                .isEqualTo(7_022_085);
    }

    private void assertAlike(String call, Map<String, Object> implied, String[] nodes) {
        double[] expected =
                numbers(call, with(implied, "relationshipTypes", "P", "cooccurrence", null, "similarity", null), nodes);
        assertThat(numbers(call, implied, nodes))
                .as(call)
                .isNotEmpty()
                .containsExactly(expected, within(1e-5 * Vectors.largestSize(expected)));
    }

    private double[] numbers(String call, Map<String, Object> keys, String[] nodes) {
        return db.run("CALL spectral." + call, "keys", keys, "a", nodes[1], "b", nodes[77], "c", nodes[140]).stream()
                .mapToDouble(row -> row.get(0).asDouble())
                .toArray();
    }

    private static Map<String, Object> with(Map<String, Object> keys, Object... more) {
        Map<String, Object> all = new HashMap<>(keys);
        all.putAll(map(more));
        return all;
    }

    @Test
    void labelsThatLeaveOutTheGroupsAreNamedAndTheOldResultStays() {
        db.run("CREATE (g:Basket)-[:G {w: 1}]->(:Item), (g)-[:G {w: 1}]->(:Item)");
        Map<String, Object> keys = config("cooccurrence", "TARGET", "writeRelationshipType", "H", "replace", true);
        db.call("sparsify.write", keys);
        keys.put("nodeLabels", "Item");
        assertThat(db.error("sparsify.write", keys)).contains("`nodeLabels`", "the groups too", "'Basket'");
        String start = "CALL spectral.maintain.start('s', $keys)";
        assertThat(db.errorOf(start, "keys", keys)).contains("`nodeLabels`", "the groups too", "'Basket'");
        keys.remove("cooccurrence");
        assertThat(db.errorOf(start, "keys", keys)).contains("`nodeLabels`", "'Basket'");
        assertThat(db.error("sparsify.write", keys)).contains("`nodeLabels`", "'Basket'");
        assertThat(db.error("spanner.write", keys)).contains("`nodeLabels`", "'Basket'");
        assertThat(db.count("H")).isOne();
        keys.putAll(map("cooccurrence", "TARGET", "nodeLabels", List.of("Item", "Basket")));
        assertThat(db.call("sparsify.write", keys).get("keptCount").asLong()).isOne();
    }

    @Test
    void aSampleThatCannotFitIsRefusedFromTheGroupSizes() {
        db.store(Graphs.star(20_000));
        // Listing the pairs, and drawing a pool. An allocation on the way would ask for a fraction of this.
        assertThat(db.error("sparsify.stats", config("cooccurrence", "TARGET", "epsilon", 1e-6)))
                .contains("5.2 GiB is needed", "`epsilon`");
        assertThat(db.error("sparsify.stats", config("cooccurrence", "TARGET", "epsilon", 0.04)))
                .contains("GiB is needed", "`epsilon`");
    }
}
