package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.server.Neo4jServer;

/** Sparsifies the co-occurrence graph of baskets from the store, beside the usual ways to get at its pairs. */
final class Baskets {
    private static final String SPARSIFY =
            "CALL spectral.sparsify.stats({relationshipTypes: 'EDGE', cooccurrence: 'SOURCE', aggregation: 'MAX', concurrency: $concurrency, randomSeed: $seed})";
    private static final String PAIRS = """
            MATCH (a)-[:EDGE]->()<-[:EDGE]-(b) WHERE id(a) < id(b)
            WITH a, b, count(*) AS shared RETURN count(shared)""";

    private Baskets() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Co-occurrence", "Members | Pairs | Time | Against the first | Edges per node | ε | Peak off-heap");
        double first = 0;
        for (String size : System.getProperty("members", "20000,200000,1000000").split(",", -1)) {
            int members = Integer.parseInt(size);
            try (Neo4jServer server = StoredGraph.serve(
                            "baskets-" + members, () -> GeneratedGraphs.baskets(members), options.server());
                    Session session = server.driver().session()) {
                boolean large = members == 1_000_000;
                sparsify(session, options, large ? 0 : members == 20_000 ? 5 : 1);
                Timings timings = sparsify(session, options, large ? 1 : options.runs());
                if (first == 0) {
                    first = timings.medianMillis();
                    compare(session, options, report, first);
                }
                report.row(
                        String.format(Locale.ROOT, "%,d", members),
                        "%.2g | %.1f s | %.1f | %.2f | %.3f | %,.0f MB",
                        timings.max("pairCount"),
                        timings.medianMillis() / 1e3,
                        timings.medianMillis() / first,
                        timings.median("keptCount") / members,
                        timings.median("epsilon"),
                        timings.max("offHeapBytes") / 1e6);
            }
        }
        return report;
    }

    private static Timings sparsify(Session session, BenchOptions options, int runs) {
        Timings timings = new Timings();
        for (int seed = 1; seed <= runs; seed++) {
            timings.run(session, SPARSIFY, Map.of("concurrency", options.concurrency(), "seed", seed));
        }
        return timings;
    }

    private static void compare(Session session, BenchOptions options, Report report, double millis) {
        session.run("CALL gds.graph.project('g', '*', {EDGE: {aggregation: 'SINGLE'}})")
                .consume();
        Timings similarity = new Timings();
        similarity.run(
                session,
                "CALL gds.nodeSimilarity.stats('g', {topK: 10, concurrency: $concurrency})",
                Map.of("concurrency", options.concurrency()));
        report.note(
                "On the first, `gds.nodeSimilarity.stats` takes %.1f s: the ratio is %.3f.",
                similarity.medianMillis() / 1e3, millis / similarity.medianMillis());
        long start = System.nanoTime();
        String outcome = "finishes";
        try {
            session.run(
                            PAIRS,
                            TransactionConfig.builder()
                                    .withTimeout(Duration.ofMinutes(1))
                                    .build())
                    .consume();
        } catch (Neo4jException stopped) {
            outcome = "fails with " + stopped.code();
        }
        report.note("Cypher's pair query %s after %.0f s.", outcome, (System.nanoTime() - start) / 1e9);
    }
}
