package spectral.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.testing.TestGraph;

/** A real server with the built jar and OpenGDS. It has authentication, since GDS keeps a catalog for each user. */
final class GdsServer implements AutoCloseable {
    private static final String PASSWORD = "only-for-this-test";

    private final Neo4jServer server = Neo4jServer.launch(
            "gds-test",
            ServerSpec.stock()
                    .withGds()
                    .withSetting("dbms.security.auth_enabled", "true")
                    // A short run spends less on compiling than it gains from it.
                    .withJvmFlags("-XX:TieredStopAtLevel=1"));
    private final Driver driver;

    GdsServer() {
        try (Driver first = connect("neo4j", "neo4j");
                Session system = first.session(SessionConfig.forDatabase("system"))) {
            system.run("ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $password", map("password", PASSWORD))
                    .consume();
        }
        driver = connect("neo4j", PASSWORD);
    }

    /** A map from alternating keys and values, which may be null. */
    static Map<String, Object> map(Object... entries) {
        Map<String, Object> map = new HashMap<>();
        for (int i = 0; i < entries.length; i += 2) {
            map.put((String) entries[i], entries[i + 1]);
        }
        return map;
    }

    Driver newUser(String name) {
        run("CREATE USER $name SET PASSWORD $password CHANGE NOT REQUIRED", "name", name, "password", PASSWORD);
        return connect(name, PASSWORD);
    }

    void empty() {
        run("CALL gds.graph.list() YIELD graphName AS name CALL gds.graph.drop(name) YIELD graphName RETURN graphName");
        run("MATCH (n) DETACH DELETE n");
    }

    List<Record> run(String query, Object... parameters) {
        try (Session session = driver.session()) {
            return session.run(query, map(parameters)).list();
        }
    }

    long number(String query, Object... parameters) {
        return run(query, parameters).get(0).get(0).asLong();
    }

    /** Calls a procedure on the GDS graph 'g', with further keys and values. */
    List<Record> rows(String procedure, Object... entries) {
        Map<String, Object> config = map("graphName", "g", "randomSeed", 1);
        config.putAll(map(entries));
        return run("CALL spectral." + procedure + "($config)", "config", config);
    }

    Record call(String procedure, Object... entries) {
        return rows(procedure, entries).get(0);
    }

    /** The message of a call that must fail. */
    String error(String procedure, Object... entries) {
        Throwable thrown = catchThrowable(() -> rows(procedure, entries));
        assertThat(thrown).isInstanceOf(Neo4jException.class).hasMessageContaining("InputException");
        return thrown.getMessage();
    }

    /** Stores nodes (:N {i}) and relationships [:G {w}]. */
    void store(TestGraph graph) {
        List<List<Object>> edges = graph.edges().stream()
                .map(edge -> List.<Object>of(edge.source(), edge.target(), edge.weight()))
                .toList();
        run("""
                UNWIND range(0, $count - 1) AS i CREATE (n:N {i: i})
                WITH collect(n) AS nodes UNWIND $edges AS edge
                WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b, edge[2] AS w
                CREATE (a)-[:G {w: w}]->(b)""", "count", graph.nodeCount(), "edges", edges);
    }

    /** Projects what {@link #store} stored as the GDS graph 'g'. */
    void project(String orientation) {
        run(
                "CALL gds.graph.project('g', {N: {properties: 'i'}}, {G: {orientation: $orientation, properties: 'w'}})",
                "orientation",
                orientation);
    }

    @Override
    public void close() {
        try (server) {
            driver.close();
        }
    }

    private Driver connect(String user, String password) {
        Config config = Config.builder()
                .withLogging(Logging.none())
                .withTelemetryDisabled(true)
                .build();
        return GraphDatabase.driver(server.boltUri(), AuthTokens.basic(user, password), config);
    }
}
