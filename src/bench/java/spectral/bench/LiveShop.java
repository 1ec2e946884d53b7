package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;
import spectral.server.ServerSpec;
import spectral.testing.Threads;

/** The method that holds its graph: what following costs, and how quickly it answers meanwhile. */
final class LiveShop {
    private static final String AWAIT = "CALL spectral.maintain.await('g')";
    private static final String PAIRS = "relationshipTypes: 'EDGE', cooccurrence: 'SOURCE'";
    private static final String START = "CALL spectral.maintain.start('g', {%s, method: 'resistance', randomSeed: 1})";
    private static final String WRITTEN = PAIRS + ", writeRelationshipType: 'SPARSE'";
    private static final String BUY =
            "CREATE (invoice:Invoice) WITH invoice UNWIND $products AS id MATCH (p) WHERE id(p) = id CREATE (p)-[:EDGE]->(invoice)";
    private static final String RELATED =
            "CALL spectral.related.stream({%s, sourceNodes: $node}) YIELD score RETURN count(*)";
    private static final String TWO_HOPS =
            "MATCH (p)-[:EDGE]->()<-[:EDGE]-(q) WHERE id(p) = $node WITH q, count(*) AS n ORDER BY n DESC LIMIT 10 RETURN count(*)";

    private LiveShop() {}

    static Report measure(BenchOptions options) throws IOException {
        spectral.demo.EdgeList lines = Retail.memberships(options.data());
        List<List<Integer>> invoices = List.copyOf(IntStream.range(0, lines.edgeCount())
                .boxed()
                .collect(Collectors.groupingBy(
                        line -> lines.targets()[line],
                        TreeMap::new,
                        Collectors.mapping(line -> lines.sources()[line], Collectors.toList())))
                .values());
        Report report = new Report("A live shop");
        double plain;
        try (Neo4jServer server = emptyShop(options.smallServer().withPlugins());
                Session session = server.driver().session()) {
            plain = replay(session, invoices);
        }
        try (Neo4jServer server = emptyShop(options.smallServer());
                Session session = server.driver().session()) {
            session.run(START.formatted(WRITTEN)).consume();
            double rate = replay(session, invoices);
            Timings end = new Timings();
            end.run(session, AWAIT, Map.of());
            Record settled = SteadyLoad.untilMeasured(session, AWAIT);
            report.row("Commits a second, and against no plugin", "%.0f, %.2f", rate, rate / plain)
                    .row("Caught up after", "%,.0f ms", end.medianMillis())
                    .row(
                            "Edges per node, and ε, once that is measured",
                            "%.1f, %.2f",
                            settled.get("keptCount").asDouble()
                                    / settled.get("nodeCount").asDouble(),
                            settled.get("epsilon").asDouble())
                    .row("Writes per update", "%.2f", end.max("relationshipsWritten") / end.max("updatesApplied"));
            List<Integer> mostSold = Arrays.stream(lines.sources())
                    .boxed()
                    .collect(Collectors.groupingBy(product -> product, Collectors.counting()))
                    .entrySet()
                    .stream()
                    .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed())
                    .limit(100)
                    .map(Map.Entry::getKey)
                    .toList();
            askUnderCommits(server, session, invoices, mostSold, report);
        }
        return report;
    }

    private static Neo4jServer emptyShop(ServerSpec spec) throws IOException {
        Neo4jServer server = Neo4jServer.at("bench-shop");
        server.erase();
        server.start(spec);
        // In a new store, these get the ids from 0.
        server.driver()
                .executableQuery("UNWIND range(0, 4099) AS id CREATE (:Product)")
                .execute();
        return server;
    }

    private static double replay(Session session, List<List<Integer>> invoices) {
        long start = System.nanoTime();
        invoices.forEach(products -> Updates.run(session, BUY, Map.of("products", products), () -> {}));
        return invoices.size() * 1e9 / (System.nanoTime() - start);
    }

    private static void askUnderCommits(
            Neo4jServer server, Session session, List<List<Integer>> invoices, List<Integer> sources, Report report) {
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> writer = Threads.run(() -> {
            try (Session own = server.driver().session()) {
                long start = System.nanoTime();
                for (int at = 0; !done.get(); at++) {
                    Updates.run(own, BUY, Map.of("products", invoices.get(at % invoices.size())), () -> {});
                    LockSupport.parkNanos(start + at * 10_000_000L - System.nanoTime());
                }
            }
        });
        try {
            for (Map.Entry<String, String> query : List.of(
                    Map.entry("`related`, maintained", RELATED.formatted("maintained: 'g'")),
                    Map.entry("`related`, from the store", RELATED.formatted(PAIRS)),
                    Map.entry("By `'WEIGHT'`, maintained", RELATED.formatted("maintained: 'g', measure: 'WEIGHT'")),
                    Map.entry("Cypher's two hops", TWO_HOPS))) {
                Timings timings =
                        ask(session, query.getValue(), sources, query.getKey().endsWith("maintained") ? 300 : 30);
                report.row(
                        query.getKey() + ": median, 99th percentile",
                        "%.1f ms, %.1f ms",
                        timings.medianMillis(),
                        timings.percentileMillis(0.99));
            }
        } finally {
            done.set(true);
            writer.join();
        }
    }

    /** After half as many calls to warm up. */
    private static Timings ask(Session session, String query, List<Integer> sources, int calls) {
        Timings timings = new Timings();
        for (int call = -calls / 2; call < calls; call++) {
            (call < 0 ? new Timings() : timings)
                    .run(session, query, Map.of("node", sources.get(Math.floorMod(37 * call, sources.size()))));
        }
        return timings;
    }
}
