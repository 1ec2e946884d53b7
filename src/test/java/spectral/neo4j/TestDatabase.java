package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;
import static spectral.neo4j.TestDatabase.config;
import static spectral.testing.Queries.map;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;
import org.neo4j.harness.Neo4jBuilders;
import spectral.neo4j.procedures.ClosenessProcedures;
import spectral.neo4j.procedures.CommunityProcedures;
import spectral.neo4j.procedures.HousekeepingProcedures;
import spectral.neo4j.procedures.MaintainProcedures;
import spectral.neo4j.procedures.PropagateProcedures;
import spectral.neo4j.procedures.RankingProcedures;
import spectral.neo4j.procedures.RefineProcedures;
import spectral.neo4j.procedures.ResistanceProcedures;
import spectral.neo4j.procedures.SolveProcedures;
import spectral.neo4j.procedures.SpannerProcedures;
import spectral.neo4j.procedures.SparsifyProcedures;
import spectral.neo4j.procedures.SpectrumProcedures;
import spectral.neo4j.procedures.VerifyProcedure;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.testing.BoltQueries;
import spectral.testing.TestGraph;

/** Neo4j's test harness with the plugin in it, reached through the Java driver. */
final class TestDatabase implements Database, BoltQueries, AutoCloseable {
    static final List<Class<?>> PROCEDURES = List.of(
            SparsifyProcedures.class,
            VerifyProcedure.class,
            MaintainProcedures.class,
            ResistanceProcedures.class,
            SolveProcedures.class,
            SpectrumProcedures.class,
            SpannerProcedures.class,
            RefineProcedures.class,
            RankingProcedures.class,
            CommunityProcedures.class,
            PropagateProcedures.class,
            ClosenessProcedures.class,
            HousekeepingProcedures.class);

    private static TestDatabase shared;

    private final Neo4j neo4j;
    private final Driver driver;

    TestDatabase(long memoryLimit) {
        this(memoryLimit, builder -> builder);
    }

    TestDatabase(long memoryLimit, UnaryOperator<Neo4jBuilder> setUp) {
        Neo4jBuilder builder = Neo4jBuilders.newInProcessBuilder()
                .withDisabledServer()
                .withConfig(GraphDatabaseSettings.udc_enabled, false)
                .withConfig(GraphDatabaseInternalSettings.netty_server_shutdown_quiet_period, 0)
                .withConfig(GraphDatabaseSettings.pagecache_memory, 256L << 20)
                .withConfig(SpectralSettings.MEMORY_LIMIT, memoryLimit);
        PROCEDURES.forEach(builder::withProcedure);
        neo4j = setUp.apply(builder).build();
        driver = GraphDatabase.driver(
                neo4j.boltURI(),
                Config.builder()
                        .withTelemetryDisabled(true)
                        .withLogging(Logging.javaUtilLogging(Level.OFF))
                        .build());
    }

    /** One instance serves all test classes, emptied for each use. */
    static synchronized TestDatabase emptied() {
        if (shared == null) {
            shared = new TestDatabase(1L << 30);
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        shared.empty();
        return shared;
    }

    void empty() {
        dropSparsifiers();
        run("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 20000 ROWS");
        run("MATCH (n) DETACH DELETE n");
    }

    void dropSparsifiers() {
        for (Record row : run("CALL spectral.maintain.list(null)")) {
            run("CALL spectral.maintain.drop($name, {keepRelationships: true})", "name", row.get("name"));
        }
    }

    /** The configuration for what {@link #store} stored as type G, with further keys and values. */
    static Map<String, Object> config(Object... entries) {
        Map<String, Object> config = map("relationshipTypes", "G", "relationshipWeightProperty", "w");
        config.putAll(map(entries));
        return config;
    }

    static void waitUntil(BooleanSupplier condition) {
        long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime()).as("still waiting").isLessThan(deadline);
            LockSupport.parkNanos(5_000_000);
        }
    }

    @Override
    public Session session() {
        return driver.session();
    }

    @Override
    public GraphDatabaseService embedded() {
        return neo4j.defaultDatabaseService();
    }

    Record call(String procedure, Map<String, Object> config) {
        return run("CALL spectral." + procedure + "($config)", "config", config).get(0);
    }

    /** The message of a call that must fail. */
    String error(String procedure, Map<String, Object> config) {
        return errorOf("CALL spectral." + procedure + "($config)", "config", config);
    }

    /** The relationships of one type between such nodes, in a fixed order. */
    TestGraph read(int nodeCount, String type, String property) {
        return edges(
                nodeCount,
                run(
                        "MATCH (a)-[r]->(b) WHERE type(r) = $type RETURN a.i, b.i, r[$property] ORDER BY a.i, b.i",
                        "type",
                        type,
                        "property",
                        property));
    }

    TestGraph stream(int nodeCount, Map<String, Object> config) {
        return edges(
                nodeCount,
                run(
                        "CALL spectral.sparsify.stream($config) YIELD source, target, weight"
                                + " RETURN source.i, target.i, weight ORDER BY source.i, target.i",
                        "config",
                        config));
    }

    private static TestGraph edges(int nodeCount, List<Record> rows) {
        TestGraph graph = new TestGraph(nodeCount);
        rows.forEach(row ->
                graph.add(row.get(0).asInt(), row.get(1).asInt(), row.get(2).asDouble()));
        return graph;
    }

    @Override
    public void close() {
        driver.close();
        neo4j.close();
    }
}
