package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.neo4j.driver.Session;
import spectral.graph.Aggregation;
import spectral.live.ChangingGraph;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;
import spectral.ranking.PageRank;
import spectral.ranking.Ranking;
import spectral.ranking.SourceWeights;
import spectral.server.Neo4jServer;
import spectral.testing.Threads;

/** A graph in memory with no sparsifier: its answers and commits through the Java API, and then in a server. */
final class Snapshots {
    private static final int SOURCES = 30;
    private static final String ALONE = "CALL spectral.maintain.start('g', {%s, sparsify: false})";
    private static final String DROP = "CALL spectral.maintain.drop('g')";
    private static final String PAIRS = "relationshipTypes: 'EDGE', cooccurrence: 'SOURCE'";
    private static final String RELATED =
            "CALL spectral.related.stream({%s, sourceNodes: $node}) YIELD score RETURN count(*)";
    private static final String JOIN =
            "MATCH (a), (b) WHERE id(a) = $a AND id(b) = $b CREATE (a)-[:EDGE {weight: 1.0}]->(b)";

    private Snapshots() {}

    static Report inMemory(BenchOptions options) throws IOException {
        Report report = new Report(
                "Snapshots",
                "Graph | PageRank | Ten of SciPy's products | Ratio | Publishing a commit | The same at the largest row | Off-heap bytes a relationship");
        for (String name : System.getProperty(
                        "graphs", "marvel,ca-hepph,online-retail,groups-2000,groups-20000,groups-1000000")
                .split(",", -1)) {
            boolean shop = name.equals("online-retail");
            spectral.demo.EdgeList list =
                    shop ? Retail.memberships(options.data()) : Workbench.list(options.data(), name);
            try (Workbench bench = new Workbench(options);
                    ChangingGraph graph = new ChangingGraph(
                            new MemoryBudget(Long.MAX_VALUE, ""),
                            new ChangingGraph.Kind(Aggregation.SUM, shop ? Similarity.COUNT : null, false),
                            () -> {})) {
                IntStream.range(0, list.edgeCount())
                        .filter(list::counts)
                        .forEach(edge -> graph.change(
                                graph.kind().edgeOf(list.sources()[edge], list.targets()[edge]),
                                0,
                                list.weights()[edge]));
                Random random = new Random(1);
                IntSupplier anySource = () -> list.sources()[random.nextInt(list.edgeCount())];
                double pageRank;
                double bytes;
                try (SharedValue<Snapshot> snapshot = graph.publish()) {
                    pageRank = bench.millis(
                            SOURCES,
                            job -> new PageRank(
                                            Objects.requireNonNull(
                                                    snapshot.value().operator()),
                                            0.85,
                                            0.01)
                                    .answer(job, Ranking.top(10), SourceWeights.of(anySource.getAsInt())));
                    bytes = (double) snapshot.heldBytes() / list.edgeCount();
                }
                // A shop's memberships, taken as a plain graph, have the entries of a product both ways.
                double peer = name.startsWith("groups")
                        ? Double.NaN
                        : PythonPeer.figures(
                                "products.py",
                                1,
                                "python3-scipy",
                                EdgeFile.write(bench.build(list, Aggregation.SUM))
                                        .toString())[0];
                int[] sizes = new int[list.nodeCount()];
                Arrays.stream(list.targets()).forEach(node -> sizes[node]++);
                int hub = IntStream.range(0, sizes.length)
                        .reduce((a, b) -> sizes[a] >= sizes[b] ? a : b)
                        .orElseThrow();
                report.row(
                        name,
                        "%.1f ms | %.1f ms | %.2f | %.0f µs | %.0f µs | %.0f",
                        pageRank,
                        peer,
                        pageRank / peer,
                        commitMicros(bench, graph, anySource, () -> list.targets()[random.nextInt(list.edgeCount())]),
                        commitMicros(bench, graph, anySource, () -> hub),
                        bytes);
            }
        }
        return report;
    }

    static Report served(BenchOptions options) throws IOException {
        Report report = new Report("A graph alone, in a server");
        spectral.demo.EdgeList shop = Retail.memberships(options.data());
        try (Neo4jServer server = StoredGraph.serveFresh("live", shop, options.server());
                Session session = server.driver().session()) {
            List<Long> ids = session.run("MATCH (n) RETURN id(n) ORDER BY n.id")
                    .list(row -> row.get(0).asLong());
            Function<Random, Long> product = random -> ids.get(shop.sources()[random.nextInt(shop.edgeCount())]);
            starting(session, report, "online-retail", PAIRS, ids.get(0));
            session.run(ALONE.formatted(PAIRS)).consume();
            BiConsumer<Session, Random> ask = (own, random) -> own.run(
                            RELATED.formatted("maintained: 'g'"), Map.of("node", product.apply(random)))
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
                calls.forEach(timings -> timings.run(session, RELATED.formatted("maintained: 'g'"), source));
            }
            report.row(
                    "`related` just after a commit, and the next call",
                    "%.1f ms, %.1f ms",
                    calls.get(0).medianMillis(),
                    calls.get(1).medianMillis());
            rate(server, 1, 6, buy);
            double held = 0;
            double without = 0;
            for (int turn = 0; turn < 3; turn++) {
                held += rate(server, 1, 2, buy);
                session.run(DROP).consume();
                without += rate(server, 1, 2, buy);
                session.run(ALONE.formatted(PAIRS)).consume();
            }
            report.row("Commits a second, over those with no graph", "%.2f", held / without);
            session.run(DROP).consume();
            rebuilding(server, session, report, buy);
        }
        try (Neo4jServer server = StoredGraph.serve("groups", () -> GeneratedGraphs.groups(200_000), options.server());
                Session session = server.driver().session()) {
            starting(session, report, "groups", "relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight'", 0);
        }
        return report;
    }

    private static double commitMicros(Workbench bench, ChangingGraph graph, IntSupplier sources, IntSupplier targets) {
        return 1000
                * bench.millis(1001, job -> {
                    graph.change(graph.kind().edgeOf(sources.getAsInt(), targets.getAsInt()), 0, 1);
                    graph.publish().close();
                });
    }

    private static void starting(Session session, Report report, String name, String keys, long source) {
        Timings start = new Timings();
        Timings oneOff = new Timings();
        for (int run = 0; run < 3; run++) {
            start.run(session, ALONE.formatted(keys), Map.of());
            session.run(DROP).consume();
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

    /** A second, from so many clients that never pause. */
    private static double rate(Neo4jServer server, int clients, int seconds, BiConsumer<Session, Random> work) {
        long end = System.nanoTime() + seconds * 1_000_000_000L;
        AtomicLong done = new AtomicLong();
        IntStream.range(0, clients)
                .mapToObj(client -> Threads.run(() -> {
                    try (Session session = server.driver().session()) {
                        for (Random random = new Random(end + client);
                                System.nanoTime() < end;
                                done.incrementAndGet()) {
                            work.accept(session, random);
                        }
                    }
                }))
                .toList()
                .forEach(CompletableFuture::join);
        return done.get() / (double) seconds;
    }
}
