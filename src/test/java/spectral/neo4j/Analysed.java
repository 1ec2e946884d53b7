package spectral.neo4j;

import static spectral.neo4j.TestDatabase.config;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import spectral.testing.TestGraph;

/** One graph in the emptied database, and seeded calls on it. Further keys and values alternate. */
final class Analysed {
    final TestDatabase db = TestDatabase.emptied();
    final String[] nodes;

    Analysed(TestGraph graph) {
        nodes = db.store(graph);
    }

    static Map<String, Object> seeded(Object... entries) {
        Map<String, Object> config = config(entries);
        config.putIfAbsent("randomSeed", 1);
        return config;
    }

    void set(String property, double... values) {
        db.run("MATCH (n:N) SET n[$property] = $values[n.i]", "property", property, "values", values);
    }

    /** Of the pairs (ends[0], ends[1]), (ends[2], ends[3]) and so on. */
    double[] resistances(int... ends) {
        return resistances(seeded(), ends);
    }

    double[] resistances(Map<String, Object> config, int... ends) {
        List<List<String>> pairs = IntStream.range(0, ends.length / 2)
                .mapToObj(pair -> List.of(nodes[ends[2 * pair]], nodes[ends[2 * pair + 1]]))
                .toList();
        return db.run("CALL spectral.resistance.pairs($pairs, $config)", "pairs", pairs, "config", config).stream()
                .mapToDouble(row -> row.get("resistance").asDouble())
                .toArray();
    }

    Record call(String procedure, Object... entries) {
        return db.call(procedure, seeded(entries));
    }

    String error(String procedure, Object... entries) {
        return db.error(procedure, seeded(entries));
    }

    double eigenvalue(Object... entries) {
        return converged("fiedler.stats", entries).get("eigenvalue").asDouble();
    }

    double[] eigenvalues(Object... entries) {
        return doubles(converged("embedding.stats", entries).get("eigenvalues"));
    }

    /** One column of a stream, in the order of the nodes. */
    List<Value> perNode(String procedure, String column, Object... entries) {
        String query = "CALL spectral.%s.stream($config) YIELD node, %s AS x RETURN x ORDER BY node.i";
        return db.run(query.formatted(procedure, column), "config", seeded(entries)).stream()
                .map(row -> row.get(0))
                .toList();
    }

    double[] numbers(String procedure, String column, Object... entries) {
        return perNode(procedure, column, entries).stream()
                .mapToDouble(Value::asDouble)
                .toArray();
    }

    /** One column of a stream, as the weights of a list of edges. */
    List<TestGraph.Edge> perEdge(String procedure, String column, Object... entries) {
        String query = "CALL spectral.%s.stream($config) YIELD source, target, %s AS x"
                + " RETURN source.i, target.i, x ORDER BY source.i, target.i";
        return db.run(query.formatted(procedure, column), "config", seeded(entries)).stream()
                .map(row -> new TestGraph.Edge(
                        row.get(0).asInt(), row.get(1).asInt(), row.get(2).asDouble()))
                .toList();
    }

    static double[] doubles(Value list) {
        return list.asList(Value::asDouble).stream().mapToDouble(x -> x).toArray();
    }

    static double[] weights(List<TestGraph.Edge> edges) {
        return edges.stream().mapToDouble(TestGraph.Edge::weight).toArray();
    }

    static double[] times(double[] values, double factor) {
        return Arrays.stream(values).map(value -> value * factor).toArray();
    }

    private Record converged(String procedure, Object... entries) {
        Record summary = call(procedure, entries);
        if (!summary.get("didConverge").asBoolean()) {
            throw new AssertionError("No convergence: " + summary);
        }
        return summary;
    }
}
