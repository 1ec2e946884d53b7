package spectral.server;

import static spectral.testing.Queries.map;

import java.util.List;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import spectral.testing.BoltQueries;
import spectral.testing.TestGraph;

/** A real server with the built jar. Where it has authentication, queries run as its first user. */
public class TestServer implements BoltQueries, AutoCloseable {
    public static final String AUTHENTICATION = "dbms.security.auth_enabled";
    public static final String PASSWORD = "only-for-this-test";

    private final Neo4jServer server;
    private Driver driver;
    private boolean hasPassword;

    public TestServer(String name, ServerSpec spec) {
        server = Neo4jServer.at(name);
        try {
            server.erase();
            start(spec);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** A heap of 1 GB, and a quick start: a short run spends more on compiling than it gains from it. */
    public static ServerSpec small() {
        return ServerSpec.stock()
                .withJvmFlags("-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:-AlwaysPreTouch")
                .withSetting("server.memory.pagecache.size", "128m")
                .withSetting("server.http.enabled", "false")
                .withSetting("db.tx_log.preallocate", "false");
    }

    /** Starts it again on the data that it has. */
    public final void start(ServerSpec spec) {
        closeDriver();
        server.start(spec);
        if (spec.settings().containsKey(AUTHENTICATION) && !hasPassword) {
            try (Driver first = server.connect(AuthTokens.basic("neo4j", "neo4j"));
                    Session system = first.session(SessionConfig.forDatabase("system"))) {
                system.run("ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $password", map("password", PASSWORD))
                        .consume();
            }
            hasPassword = true;
        }
        driver = server.connect(hasPassword ? AuthTokens.basic("neo4j", PASSWORD) : AuthTokens.none());
    }

    public Neo4jServer process() {
        return server;
    }

    public Driver driver() {
        return driver;
    }

    @Override
    public Session session() {
        return driver.session();
    }

    public Driver newUser(String name) {
        run("CREATE USER $name SET PASSWORD $password CHANGE NOT REQUIRED", "name", name, "password", PASSWORD);
        return server.connect(AuthTokens.basic(name, PASSWORD));
    }

    /** Stores nodes (:N {i}) and relationships [:G {w}]. */
    public void store(TestGraph graph) {
        List<List<Object>> edges = graph.edges().stream()
                .map(edge -> List.<Object>of(edge.source(), edge.target(), edge.weight()))
                .toList();
        run("""
                UNWIND range(0, $count - 1) AS i CREATE (n:N {i: i})
                WITH collect(n) AS nodes
                UNWIND $edges AS edge
                WITH nodes[edge[0]] AS a, nodes[edge[1]] AS b, edge[2] AS w
                CREATE (a)-[:G {w: w}]->(b)""", "count", graph.nodeCount(), "edges", edges);
    }

    @Override
    public final void close() {
        try (server) {
            closeDriver();
        }
    }

    private void closeDriver() {
        if (driver != null) {
            driver.close();
        }
    }
}
