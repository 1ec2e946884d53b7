package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** Related nodes, communities, labels and closeness on graphs of Graph Data Science, on one real server. */
@Tag("trial")
class GdsAnswersIT {
    private static final String WEIGHT = "relationshipWeightProperty";

    private static GdsServer db;

    @BeforeAll
    static void start() {
        db = new GdsServer("gds-answers-test");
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
    void seedsAreExactLoopsCountAndNewIdsAreNoSeeds() {
        db.store(new TestGraph(5).add(0, 1, 1).add(3, 4, 1));
        db.run("MATCH (n) WHERE n.i < 3 SET n.seed = 9007199254740993 + n.i / 2");
        db.run("MATCH (n {i: 0}) CREATE (n)-[:G]->(n)");
        db.run("CALL gds.graph.project('g', {N: {properties: 'seed'}}, {G: {orientation: 'UNDIRECTED'}})");
        double modularity = db.call("refine.mutate", "seedProperty", "seed", "mutateProperty", "c")
                .get("modularity")
                .asDouble();
        assertThat(
                        db.run(
                                "CALL gds.graph.nodeProperty.stream('g', 'c') YIELD nodeId, propertyValue RETURN propertyValue - 9007199254740993 ORDER BY gds.util.asNode(nodeId).i"))
                .extracting(row -> row.get(0).asInt())
                .containsExactly(0, 0, 1, 2, 2);
        assertThat(modularity).isCloseTo(1 - 5.0 / 9, within(1e-12));
    }

    @Test
    void relatedAgreesWithGdsPageRankAndTheOtherAnswersAreAdded() {
        db.store(Graphs.random(60, 0.3, 3, 1).beside(Graphs.complete(4)));
        db.run("MATCH (n) WHERE n.i < 2 SET n.known = 9007199254740993 + n.i");
        db.run(
                "CALL gds.graph.project('g', {N: {properties: 'known'}}, {G: {orientation: 'UNDIRECTED', properties: 'w'}})");
        List<Object> sources = db.run("MATCH (n) WHERE n.i IN [3, 7] RETURN collect(id(n))")
                .get(0)
                .get(0)
                .asList();
        Map<Long, Double> ranks = new HashMap<>();
        db.run(
                        "CALL gds.pageRank.stream('g', {sourceNodes: $sources, relationshipWeightProperty: 'w', tolerance: 1e-12, maxIterations: 500, concurrency: 1})",
                        "sources",
                        sources)
                .forEach(row ->
                        ranks.put(row.get("nodeId").asLong(), row.get("score").asDouble() / 2));
        assertThat(db.results("related.stream", WEIGHT, "w", "sourceNodes", sources, "topK", 100))
                .hasSize(58)
                .allSatisfy(row -> assertThat(ranks.get(row.get("nodeId").asLong()))
                        .isCloseTo(
                                row.get("score").asDouble(),
                                within(row.get("error").asDouble() + 1e-9)));

        double modularity = db.call(
                        "communities.mutate", WEIGHT, "w", "seedProperty", "none yet", "mutateProperty", "c")
                .get("modularity")
                .asDouble();
        assertThat(db.run("CALL gds.modularity.stats('g', {communityProperty: 'c', relationshipWeightProperty: 'w'})")
                        .get(0)
                        .get("modularity")
                        .asDouble())
                .isCloseTo(modularity, within(1e-9));
        assertThat(db.call("propagate.mutate", WEIGHT, "w", "seedProperty", "known", "mutateProperty", "label")
                        .get("nodesLeftOut")
                        .asLong())
                .isEqualTo(4);
        assertThat(
                        db.number(
                                "CALL gds.graph.nodeProperty.stream('g', 'label') YIELD propertyValue AS label WHERE label IN [9007199254740993, 9007199254740994] RETURN count(*)"))
                .isEqualTo(60);
        assertThat(db.results("sparsify.stream", WEIGHT, "w", "topK", 60)).hasSize((int) db.count("G"));
    }

    @Test
    void recommendationsAreThoseFromTheStore() {
        db.store(TwoSided.random(40, 30, 4, 2, 1).asEdges());
        db.run("MATCH (n:N) WHERE n.i % 2 = 0 SET n:Even");
        db.run("CALL gds.graph.project('g', ['N', 'Even'], {G: {properties: 'w'}})");
        db.run("MATCH (n:N) WHERE n.i % 3 = 0 SET n:InStock");
        String query =
                "CALL spectral.recommend.stream({%s, relationshipWeightProperty: 'w', typeWeights: {G: 3}, cooccurrence: 'SOURCE',"
                        + " each: 'GROUP', targetLabels: ['Even', 'InStock']}) YIELD source, node, score RETURN source.i, node.i, round(score, 9)";
        assertThat(db.run(query.formatted("graphName: 'g'")))
                .isNotEmpty()
                .isEqualTo(db.run(query.formatted("relationshipTypes: 'G'")));
    }

    @Test
    void aHierarchyIsAddedAsListsThatCanSeedTheNextCall() {
        db.store(Graphs.grid(12, 12).beside(new TestGraph(1)));
        db.project("UNDIRECTED");
        Record first = db.call(
                "communities.mutate",
                "maxCommunitySize",
                5,
                "includeIntermediateCommunities",
                true,
                "mutateProperty",
                "c");
        assertThat(
                        db.number(
                                "CALL gds.graph.nodeProperty.stream('g', 'c') YIELD propertyValue RETURN max(size(propertyValue))"))
                .isGreaterThan(1)
                .isEqualTo(first.get("levelCount").asLong());
        assertThat(db.call("communities.mutate", "maxCommunitySize", 5, "seedProperty", "c", "mutateProperty", "finest")
                        .get("changedCommunityIds")
                        .asList())
                .isEmpty();
        assertThat(
                        db.run(
                                "CALL gds.graph.nodeProperty.stream('g', 'finest') YIELD propertyValue RETURN propertyValue AS id"))
                .hasSize(145)
                .isEqualTo(
                        db.run(
                                "CALL gds.graph.nodeProperty.stream('g', 'c') YIELD propertyValue RETURN propertyValue[0] AS id"));
    }

    @Test
    void communitiesAndClosenessAreAddedToEveryNode() {
        db.store(Graphs.cliqueChain(10, 1, 1, 2).beside(new TestGraph(1)));
        db.project("UNDIRECTED");
        double modularity = db.call("refine.mutate", "seedProperty", "i", "mutateProperty", "community")
                .get("modularity")
                .asDouble();
        assertThat(db.run(
                                "CALL gds.modularity.stats('g', {communityProperty: 'community'}) YIELD modularity, communityCount")
                        .get(0)
                        .asMap())
                .containsEntry("communityCount", 3L)
                .hasEntrySatisfying(
                        "modularity", found -> assertThat((Double) found).isCloseTo(modularity, within(1e-9)));
        assertThat(db.call("closeness.mutate", "mutateProperty", "score")
                        .get("nodePropertiesWritten")
                        .asLong())
                .isEqualTo(21);
        List<Double> added = db.run("CALL gds.graph.nodeProperty.stream('g', 'score') YIELD propertyValue").stream()
                .map(row -> row.get(0).asDouble())
                .toList();
        assertThat(added)
                .hasSize(21)
                .contains(0.0)
                .containsAll(db.results("closeness.stream").stream()
                        .map(row -> row.get("score").asDouble())
                        .toList());
    }

    @Test
    void aNodeThatTookTheIdOfAProjectedOneIsNeitherReturnedNorWrittenTo() {
        db.store(Graphs.complete(6));
        db.project("NATURAL");
        long id = db.number("MATCH (n {i: 2}) WITH n, id(n) AS id DETACH DELETE n RETURN id");
        for (int tries = 0; db.number("MATCH (n) WHERE id(n) = $id RETURN count(n)", "id", id) == 0; tries++) {
            assertThat(tries).isLessThan(20_000);
            db.run("UNWIND range(1, 10) AS i CREATE (:Customer)");
        }

        assertThat(db.results("communities.stream"))
                .hasSize(6)
                .allMatch(row -> row.get("node").isNull() == (row.get("nodeId").asLong() == id));
        assertThat(db.error("communities.write", "writeProperty", "c")).contains("Node " + id, "any more");
        assertThat(db.number("MATCH (n) RETURN count(n.c)")).isZero();
    }

    @Test
    void aNewCommunityAvoidsTheIdsOfStoredNodesOutsideTheProjection() {
        db.store(new TestGraph(4).add(0, 1, 1).add(2, 3, 1));
        db.run("MATCH (n) WHERE n.i < 2 SET n.seed = 0");
        db.run("CREATE (:Other {seed: 1})");
        db.run("CALL gds.graph.project('g', {N: {properties: 'seed'}}, 'G')");
        db.call("communities.write", "seedProperty", "seed", "writeProperty", "seed");
        assertThat(db.number("MATCH (n) RETURN count(DISTINCT n.seed)")).isEqualTo(3);
    }

    @Test
    void aGroupIsNotOfferedAMemberOfNoWeight() {
        db.run(
                "CREATE (a:N {i: 0}), (b:N {i: 1}), (c:N {i: 2}), (x:N), (y:N {i: 9}), (x)-[:G {w: 1.0}]->(a), (x)-[:G {w: 1.0}]->(b), (x)-[:G {w: 1.0}]->(c), (y)-[:G {w: 1.0}]->(a), (y)-[:G {w: 0.0}]->(b)");
        db.project("NATURAL");
        assertThat(db.results(
                        "recommend.stream",
                        "relationshipWeightProperty",
                        "w",
                        "cooccurrence",
                        "TARGET",
                        "sourceNodes",
                        db.number("MATCH (y {i: 9}) RETURN id(y)")))
                .extracting(row -> row.get("node").get("i").asInt())
                .containsExactly(2);
    }

    @Test
    void aDerivedGraphKnowsOfEarlierDeletesAndOfWhatSpectralHasAdded() {
        db.store(Graphs.complete(40));
        db.project("UNDIRECTED");
        db.call("sparsify.mutate", "mutateRelationshipType", "THIN");
        List<Object> deleted = db.run("MATCH (n) WHERE n.i < 20 WITH n, id(n) AS id DETACH DELETE n RETURN collect(id)")
                .get(0)
                .get(0)
                .asList();
        for (long reused = 0; reused < 20; ) {
            reused = db.number(
                    "UNWIND range(1, 50) AS i CREATE (:Stranger) WITH count(*) AS made MATCH (n:Stranger) WHERE id(n) IN $ids RETURN count(n)",
                    "ids",
                    deleted);
        }
        db.run("CALL gds.graph.filter('derived', 'g', '*', '*')");
        for (String name : List.of("g", "derived")) {
            assertThat(db.call("sparsify.stats", "graphName", name)
                            .get("relationshipCount")
                            .asLong())
                    .isEqualTo(40 * 39 / 2);
            assertThat(db.error("communities.write", "graphName", name, "writeProperty", "c"))
                    .contains("not in the store any more");
        }
        assertThat(db.number("MATCH (n) RETURN count(n.c)")).isZero();
        db.run("CALL gds.graph.drop('derived')");
    }
}
