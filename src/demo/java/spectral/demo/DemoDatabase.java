package spectral.demo;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.Values;

/** The demo's Cypher. The graph is {@code (:Node {id, name})-[:EDGE {weight}]->()}, and its sparsifier is {@code SPARSE}. */
final class DemoDatabase {
    private static final int BATCH = 20_000;

    private final Driver driver;

    DemoDatabase(Driver driver) {
        this.driver = driver;
    }

    void load(EdgeList graph) {
        run("CREATE CONSTRAINT node_id FOR (n:Node) REQUIRE n.id IS UNIQUE", Map.of());
        inBatches(
                "UNWIND $rows AS row CREATE (:Node {id: row[0], name: row[1]})",
                graph.nodeCount(),
                node -> List.of(node, graph.names().get(node)));
        inBatches(
                """
                UNWIND $rows AS row
                MATCH (a:Node {id: row[0]})
                MATCH (b:Node {id: row[1]})
                CREATE (a)-[:EDGE {weight: row[2]}]->(b)""",
                graph.edgeCount(),
                edge -> List.of(graph.sources()[edge], graph.targets()[edge], graph.weights()[edge]));
    }

    Summary sparsify(double epsilon, long seed, @Nullable String cooccurrence, boolean directed) {
        String call = """
                CALL spectral.sparsify.write({
                  relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight',
                  writeRelationshipType: 'SPARSE', epsilon: $epsilon, randomSeed: $seed, cooccurrence: $end, directed: $directed
                })""";
        Object end = cooccurrence == null ? Values.NULL : cooccurrence;
        return Summary.of(run(call, Map.of("epsilon", epsilon, "seed", seed, "end", end, "directed", directed))
                .get(0));
    }

    /** Starts the maintained sparsifier {@code demo}, written as {@code LIVE}. */
    void maintain(double epsilon, long seed, @Nullable String cooccurrence) {
        String call = """
                CALL spectral.maintain.start('demo', {
                  relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight',
                  writeRelationshipType: 'LIVE', epsilon: $epsilon, randomSeed: $seed, cooccurrence: $end
                })""";
        run(call, Map.of("epsilon", epsilon, "seed", seed, "end", cooccurrence == null ? Values.NULL : cooccurrence));
    }

    /** The written sparsifier, on the nodes of {@code graph}. */
    EdgeList sparsifier(EdgeList graph) {
        List<Record> rows = run("MATCH (a)-[r:SPARSE]->(b) RETURN a.id, b.id, r.weight", Map.of());
        return new EdgeList(
                graph.names(),
                rows.stream().mapToInt(row -> row.get(0).asInt()).toArray(),
                rows.stream().mapToInt(row -> row.get(1).asInt()).toArray(),
                rows.stream().mapToDouble(row -> row.get(2).asDouble()).toArray());
    }

    private void inBatches(String query, int count, IntFunction<List<Object>> row) {
        for (int from = 0; from < count; from += BATCH) {
            run(
                    query,
                    Map.of(
                            "rows",
                            IntStream.range(from, Math.min(count, from + BATCH))
                                    .mapToObj(row)
                                    .toList()));
        }
    }

    List<Record> run(String query, Map<String, Object> parameters) {
        try (Session session = driver.session()) {
            return session.run(query, parameters).list();
        }
    }
}
