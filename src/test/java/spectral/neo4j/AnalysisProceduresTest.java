package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spectral.neo4j.Analysed.seeded;
import static spectral.neo4j.Analysed.weights;
import static spectral.testing.Queries.map;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neo4j.driver.Record;
import spectral.testing.DenseAlgebra;
import spectral.testing.Graphs;
import spectral.testing.NamedGraphs;
import spectral.testing.TestGraph;
import spectral.testing.TestGraph.Edge;

/** Writing, threads and maintained graphs in the resistance, solve and spectrum procedures. */
class AnalysisProceduresTest {
    @Test
    void nodeWritesStoreWhatTheStreamsGive() {
        Analysed graph = new Analysed(Graphs.random(90, 0.2, 2, 1).beside(NamedGraphs.path(2)));
        graph.db.run("MATCH (n:N) SET n.b = [1, -1][n.i], n.out = 'stale'");
        checkWrite(graph, "fiedler", "value", 90);
        checkWrite(graph, "solve", "potential", 92, "demandProperty", "b");
        checkWrite(graph, "embedding", "embedding", 90, "embeddingDimension", 3);
        checkWrite(graph, "partition", "side", 90);
        assertThat(graph.error("solve.write", "demandProperty", "b", "writeProperty", "b"))
                .contains("an input");
        assertThat(graph.error("fiedler.write")).contains("writeProperty");
        assertThat(graph.db.offHeapBytes()).isZero();
    }

    private static void checkWrite(Analysed graph, String name, String column, int count, Object... keys) {
        Record summary = graph.call(
                name + ".write",
                Stream.concat(Stream.of(keys), Stream.of("writeProperty", "out"))
                        .toArray());
        assertThat(summary.get("propertiesWritten").asInt()).isEqualTo(count);
        assertThat(graph.db.run("MATCH (n:N) RETURN n.out ORDER BY n.i"))
                .extracting(row -> row.get(0))
                .isEqualTo(graph.perNode(name, column, keys));
    }

    @Test
    void parallelRelationshipsShareTheirEdgesResistance() {
        Analysed graph = new Analysed(new TestGraph(3).add(0, 1, 1).add(1, 0, 3).add(1, 2, 2));
        graph.db.run("MATCH (a:N {i: 0}), (b:N {i: 1}) CREATE (a)-[:G {w: 1}]->(a), (a)-[:OTHER]->(b)");
        assertThat(graph.call("resistance.write", "writeProperty", "r")
                        .get("propertiesWritten")
                        .asInt())
                .isEqualTo(3);
        assertThat(weights(graph.db.read(3, "G", "w").edges())).containsExactly(1, 3, 2);
        assertThat(graph.db.run("MATCH (a)-[r]->(b) WHERE r.r IS NOT NULL RETURN round(r.r, 9) ORDER BY a.i, b.i"))
                .extracting(row -> row.get(0).asDouble())
                .containsExactly(0.25, 0.25, 0.5);
        assertThat(graph.error("resistance.write", "writeProperty", "w")).contains("an input");
    }

    @Test
    void aWriteJoinsACallerWithUncommittedChanges() {
        Analysed graph = new Analysed(NamedGraphs.path(3));
        assertThat(graph.db
                        .run("""
                MATCH (a:N {i: 0}), (b:N {i: 2}) CREATE (a)-[r:G {w: 1}]->(b) WITH r
                CALL spectral.resistance.write($config) YIELD propertiesWritten
                RETURN r.r""", "config", seeded("writeProperty", "r"))
                        .get(0)
                        .get(0)
                        .asDouble())
                .isCloseTo(2.0 / 3, within(1e-9));
    }

    @Test
    void oneResultAtAnyConcurrency() {
        Analysed graph = new Analysed(Graphs.random(200, 0.9, 2, 1));
        graph.db.run("MATCH (n:N) SET n.b = [1, -1][n.i]");
        List<List<Object>> results = IntStream.of(1, 3, 8)
                .mapToObj(threads -> List.<Object>of(
                        Arrays.toString(graph.resistances(
                                seeded("concurrency", threads),
                                IntStream.range(0, 70).toArray())),
                        graph.perEdge("resistance", "resistance", "concurrency", threads),
                        graph.perNode("solve", "potential", "demandProperty", "b", "concurrency", threads),
                        graph.perNode("embedding", "embedding", "embeddingDimension", 3, "concurrency", threads),
                        graph.perNode("partition", "side", "concurrency", threads)))
                .toList();
        assertThat(results).containsOnly(results.get(0));
    }

    /** Written weights may lag behind those in memory, so the sparsifier is read from there. */
    private static DenseAlgebra inMemory(Analysed graph) {
        return new DenseAlgebra(new TestGraph(
                graph.nodes.length,
                graph.perEdge(
                        "resistance",
                        "weight",
                        "maintained",
                        "live",
                        "relationshipTypes",
                        null,
                        "relationshipWeightProperty",
                        null)));
    }

    @Test
    void aMaintainedGraphKeepsItsFactorizationUntilItChanges() {
        TestGraph input = Graphs.random(100, 1, 1, 1);
        Analysed graph = new Analysed(input);
        Map<String, Object> live = map("maintained", "live", "randomSeed", 1);
        graph.db.run("CALL spectral.maintain.start('live', $config)", "config", seeded());
        graph.db.run("CALL spectral.maintain.await('live')");
        long bare = graph.db.offHeapBytes();
        double first = graph.resistances(live, 0, 1)[0];
        long factored = graph.db.offHeapBytes();
        assertThat(factored).isGreaterThan(bare);
        assertThat(first).isCloseTo(inMemory(graph).resistance(0, 1), withinPercentage(1e-6));
        assertThat(new DenseAlgebra(input).resistance(0, 1) / first).isBetween(0.5, 1.5);
        assertThat(graph.resistances(live, 0, 1)).containsExactly(first);
        assertThat(graph.db.call("fiedler.stats", live).get("didConverge").asBoolean())
                .isTrue();
        assertThat(graph.db.offHeapBytes()).isEqualTo(factored);

        graph.db.join(graph.nodes, List.of(new Edge(0, 1, 1000)), 1);
        graph.db.run("CALL spectral.maintain.await('live')");
        assertThat(graph.resistances(live, 0, 1)[0])
                .isLessThan(first / 10)
                .isCloseTo(inMemory(graph).resistance(0, 1), withinPercentage(1e-6));
        assertThat(graph.db.error("resistance.write", map("maintained", "live", "writeProperty", "r")))
                .contains("memory");
        graph.db.run("CALL spectral.maintain.drop('live')");
        assertThat(graph.db.offHeapBytes()).isZero();
    }
}
