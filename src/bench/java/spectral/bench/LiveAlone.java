package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;
import spectral.testing.Threads;

/** A live graph with no sparsifier: what it costs to start and to write to, and how quickly it answers. */
final class LiveAlone {
    private static final int MANY_GRAPHS = 50;
    private static final int BASKETS = 2000;
    private static final String START = "CALL spectral.maintain.start('g%d', {%s, sparsify: false})";
    private static final String PAIRS = "relationshipTypes: 'EDGE', cooccurrence: 'SOURCE'";
    private static final String RELATED =
            "CALL spectral.related.stream({%s, sourceNodes: $node}) YIELD score RETURN count(*)";
    private static final String RECOMMEND =
            "CALL spectral.recommend.stream({maintained: 'g0', %s}) YIELD score RETURN count(*)";
    private static final String JOIN =
            "MATCH (a), (b) WHERE id(a) = $a AND id(b) = $b CREATE (a)-[:EDGE {weight: 1.0}]->(b)";

    private LiveAlone() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report("A graph alone, in a server");
        spectral.demo.EdgeList shop = Retail.memberships(options.data());
        try (Neo4jServer server = StoredGraph.serveFresh("live", shop, options.server());
                Session session = server.driver().session()) {
            List<Long> ids = session.run("MATCH (n) RETURN id(n) ORDER BY n.id")
                    .list(row -> row.get(0).asLong());
            Function<Random, Long> product = random -> ids.get(shop.sources()[random.nextInt(shop.edgeCount())]);
            starting(session, report, "online-retail", PAIRS, ids.get(0));
            start(session, 1);
            BiConsumer<Session, Random> ask = (own, random) -> own.run(
                            RELATED.formatted("maintained: 'g0'"), Map.of("node", product.apply(random)))
                    .consume();
            BiConsumer<Session, Random> buy = (own, random) -> Updates.run(
                    own,
                    JOIN,
                    Map.of("a", product.apply(random), "b", ids.get(shop.targets()[random.nextInt(shop.edgeCount())])),
                    () -> {});
            rate(server, 2, 6, ask);
            report.row("Calls a second, 4 clients over 1", "%.2f", rate(server, 4, 4, ask) / rate(server, 1, 4, ask));
            List<Timings> calls = List.of(new Timings(), new Timings());
            Random random = new Random(1);
            for (int turn = 0; turn < 100; turn++) {
                buy.accept(session, random);
                Map<String, Object> source = Map.of("node", product.apply(random));
                calls.forEach(timings -> timings.run(session, RELATED.formatted("maintained: 'g0'"), source));
            }
            report.row(
                    "`related` just after a commit, and the next call",
                    "%.1f ms, %.1f ms",
                    calls.get(0).medianMillis(),
                    calls.get(1).medianMillis());
            rate(server, 1, 6, buy);
            drop(session, 1);
            report.row("Commits a second, over those with no graph", "%.2f", commitRatio(server, session, 1, 10, buy));
            report.row(
                    "The same with " + MANY_GRAPHS + " such graphs",
                    "%.2f",
                    commitRatio(server, session, MANY_GRAPHS, 3, buy));
            rebuilding(server, session, report, buy);
        }
        try (Neo4jServer server = StoredGraph.serve("groups", () -> GeneratedGraphs.groups(200_000), options.server());
                Session session = server.driver().session()) {
            starting(session, report, "groups", "relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight'", 0);
        }
        return report;
    }

    static Report recommend(BenchOptions options) throws IOException {
        Report report = new Report("Recommending", "What | Spectral | Beside | Ratio");
        try (Neo4jServer server = StoredGraph.serveFresh("live", Retail.memberships(options.data()), options.server());
                Session session = server.driver().session()) {
            start(session, 1);
            session.run("MATCH (n) WHERE n.id % 20 = 0 SET n:InStock").consume();
            List<Long> baskets = new ArrayList<>(session.run("MATCH (n) WHERE (n)<--() RETURN id(n) ORDER BY n.id")
                    .list(row -> row.get(0).asLong()));
            Collections.shuffle(baskets, new Random(1));
            batches(session, baskets.subList(0, BASKETS), report);
        }
        return report;
    }

    private static void batches(Session session, List<Long> baskets, Report report) {
        Timings plain = new Timings();
        Timings labelled = new Timings();
        Timings batch = new Timings();
        for (int run = 0; run < 3; run++) {
            batch.run(session, RECOMMEND.formatted("each: $baskets"), Map.of("baskets", baskets));
        }
        for (long basket : baskets.subList(0, BASKETS / 2)) {
            plain.run(session, RECOMMEND.formatted("sourceNodes: $basket"), Map.of("basket", basket));
            labelled.run(
                    session,
                    RECOMMEND.formatted("sourceNodes: $basket, targetLabels: 'InStock'"),
                    Map.of("basket", basket));
        }
        Timings singles = new Timings();
        singles.run(
                session,
                "UNWIND $baskets AS basket " + RECOMMEND.formatted("sourceNodes: basket"),
                Map.of("baskets", baskets));
        row(report, "2,000 baskets by `each`, beside a loop in Cypher", batch.medianMillis(), singles.medianMillis());
        row(report, "The same, beside 2,000 calls from a client", batch.medianMillis(), BASKETS * plain.medianMillis());
        row(
                report,
                "A call with `targetLabels` that 5% have, beside one without",
                labelled.medianMillis(),
                plain.medianMillis());
    }

    private static void row(Report report, String what, double ours, double other) {
        report.row(what, "%,.1f ms | %,.1f ms | %.2f", ours, other, ours / other);
    }

    /** One writer's rate beside so many graphs, over its rate beside none, by turns in one server. */
    private static double commitRatio(
            Neo4jServer server, Session session, int graphs, int turns, BiConsumer<Session, Random> buy) {
        double held = 0;
        double without = 0;
        for (int turn = 0; turn < turns; turn++) {
            start(session, graphs);
            held += rate(server, 1, 2, buy);
            drop(session, graphs);
            without += rate(server, 1, 2, buy);
        }
        return held / without;
    }

    private static void starting(Session session, Report report, String name, String keys, long source) {
        Timings start = new Timings();
        Timings oneOff = new Timings();
        for (int run = 0; run < 3; run++) {
            start.run(session, START.formatted(0, keys), Map.of());
            drop(session, 1);
            oneOff.run(session, RELATED.formatted(keys + ", measure: 'WEIGHT'"), Map.of("node", source));
        }
        report.row(
                "`start` on " + name + ", and a one-off call by `'WEIGHT'`",
                "%,.0f ms, %,.0f ms",
                start.medianMillis(),
                oneOff.medianMillis());
    }

    private static void rebuilding(
            Neo4jServer server, Session session, Report report, BiConsumer<Session, Random> buy) {
        Timings start = new Timings();
        start.run(
                session,
                "CALL spectral.maintain.start('g', {" + PAIRS + ", writeRelationshipType: 'SPARSE'})",
                Map.of());
        Timings rebuild = new Timings();
        CompletableFuture<Void> rebuilt =
                Threads.run(() -> rebuild.run(session, "CALL spectral.maintain.rebuild('g')", Map.of()));
        while (!rebuilt.isDone()) {
            rate(server, 4, 1, buy);
        }
        rebuilt.join();
        report.row(
                "With an output type: `start`, and `rebuild` under 4 writers",
                "%.1f s, %.1f s",
                start.medianMillis() / 1e3,
                rebuild.medianMillis() / 1e3);
    }

    private static void start(Session session, int graphs) {
        for (int graph = 0; graph < graphs; graph++) {
            session.run(START.formatted(graph, PAIRS)).consume();
        }
    }

    private static void drop(Session session, int graphs) {
        for (int graph = 0; graph < graphs; graph++) {
            session.run("CALL spectral.maintain.drop($name)", Map.of("name", "g" + graph))
                    .consume();
        }
    }

    private static double rate(Neo4jServer server, int clients, int seconds, BiConsumer<Session, Random> work) {
        return CommitRate.perSecond(server.driver(), clients, Duration.ofSeconds(seconds), client -> {
            Random random = new Random(System.nanoTime() + client);
            return session -> work.accept(session, random);
        });
    }
}
