package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.neo4j.driver.Session;

/** Pairs of calls through Cypher, of which the first should not take much longer than the second. */
final class Waits {
    private static final int QUICK_CALLS = 30;
    private static final int COMMITS = 10;
    private static final String PAIR = "CALL spectral.resistance.pairs([[$a, $b]], {maintained: 'g'})";
    // It is heavy enough to be kept, so that the sparsifier changes with each commit.
    private static final String INSERT =
            "MATCH (a), (b) WHERE id(a) = $a AND id(b) = $b CREATE (a)-[:EDGE {weight: 5.0}]->(b)";

    private final Report report = new Report("Waiting", "What | Time | Against | Its time | Ratio");
    private final BenchOptions options;

    private Waits(BenchOptions options) {
        this.options = options;
    }

    static Report measure(BenchOptions options) throws IOException {
        Waits waits = new Waits(options);
        waits.certificate();
        waits.atSize();
        return waits.report;
    }

    private void certificate() throws IOException {
        try (Served graph = new Served("ego-facebook", options)) {
            List<Timings> timings = List.of(new Timings(), new Timings());
            for (int seed = -QUICK_CALLS; seed < QUICK_CALLS; seed++) {
                for (int at = 0; at < 2; at++) {
                    (seed < 0 ? new Timings() : timings.get(at))
                            .run(
                                    graph.session(),
                                    "CALL spectral.sparsify.stats({%s, certify: %b})".formatted(graph.keys(), at == 0),
                                    graph.parameters(seed));
                }
            }
            add(
                    "`sparsify.stats` on ego-facebook",
                    timings.get(0).medianMillis(),
                    "`certify: false`",
                    timings.get(1).medianMillis());
        }
    }

    private void atSize() throws IOException {
        double smallEmbedding;
        try (Served small = new Served("groups-10000", options)) {
            smallEmbedding = embedding(small);
        }
        double smallLookUp;
        try (Served small = new Served("groups-5000", options)) {
            smallLookUp = lookUp(small);
            small.session().run("CALL spectral.maintain.drop('g')").consume();
        }
        double freshReading;
        try (Served half = new Served("groups-50000", options)) {
            freshReading = reading(half);
        }
        try (Served graph = Served.changing("groups-100000", options)) {
            add("`embedding.stats` on 100,000 nodes", embedding(graph), "10,000", smallEmbedding);
            add("a call with `maintained` and no solve, on 100,000 nodes", lookUp(graph), "5,000", smallLookUp);
            resistanceAfterCommits(graph.session());
            graph.session().run("CALL spectral.maintain.drop('g')").consume();
            graph.session()
                    .run("MATCH ()-[r]->() WHERE id(r) < 1500000 CALL (r) { DELETE r } IN TRANSACTIONS OF 50000 ROWS")
                    .consume();
            add(
                    "reading 1.5 million relationships, after as many older ones were deleted",
                    reading(graph),
                    "a fresh store",
                    freshReading);
        }
    }

    private static double embedding(Served graph) {
        return graph.alternate("CALL spectral.embedding.stats({%s, embeddingDimension: 8})".formatted(graph.keys()))
                .get(0)
                .medianMillis();
    }

    private static double reading(Served graph) {
        String read = "CALL spectral.sparsify.stats({%s, maxRelationships: 10000000})".formatted(graph.keys());
        graph.alternate(read);
        return graph.alternate(read).get(0).median("preProcessingMillis");
    }

    /** Starts the sparsifier 'g', and asks for the resistance of a node with itself. */
    private static double lookUp(Served graph) {
        graph.session()
                .run(
                        "CALL spectral.maintain.start('g', {%s, certify: false})".formatted(graph.keys()),
                        graph.parameters(1))
                .consume();
        Timings timings = new Timings();
        for (int call = -QUICK_CALLS; call < QUICK_CALLS; call++) {
            (call < 0 ? new Timings() : timings).run(graph.session(), PAIR, Map.of("a", 0, "b", 0));
        }
        return timings.medianMillis();
    }

    private void resistanceAfterCommits(Session session) {
        SplittableRandom random = new SplittableRandom(1);
        Timings first = new Timings();
        Timings next = new Timings();
        for (int commit = -2; commit < COMMITS; commit++) {
            session.run(INSERT, Map.of("a", random.nextInt(50_000), "b", 50_000 + random.nextInt(50_000)))
                    .consume();
            session.run("CALL spectral.maintain.await('g')").consume();
            Map<String, Object> pair = Map.of("a", random.nextInt(50_000), "b", 50_000 + random.nextInt(50_000));
            (commit < 0 ? new Timings() : first).run(session, PAIR, pair);
            (commit < 0 ? new Timings() : next).run(session, PAIR, pair);
        }
        add("one resistance just after a commit", first.medianMillis(), "the next one", next.medianMillis());
    }

    private void add(String what, double millis, String against, double otherMillis) {
        report.row(what, "%,.1f ms | %s | %,.1f ms | %.2f", millis, against, otherMillis, millis / otherMillis);
    }
}
