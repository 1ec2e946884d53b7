package spectral.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;
import org.neo4j.driver.exceptions.Neo4jException;
import spectral.server.Neo4jServer;

/** The time and memory of {@code spectral.sparsify}, from the store. */
final class Sparsifying {
    private static final int WARM_UPS = 2;
    private static final String WRITE = """
        CALL spectral.sparsify.write({
          relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', writeRelationshipType: 'SPARSE',
          concurrency: $concurrency, randomSeed: 1
        })""";
    private static final String WARM_UP =
            "CALL spectral.sparsify.stats({relationshipTypes: 'EDGE', certify: $certify})";
    private static final String PAIRS = """
            MATCH (a)-[:EDGE]->()<-[:EDGE]-(b) WHERE id(a) < id(b)
            WITH a, b, count(*) AS shared RETURN count(shared)""";

    private Sparsifying() {}

    /** In turn with {@code gds.graph.project}, which only reads a graph, but has to build the pairs of a two-sided one. */
    static Report shapes(BenchOptions options) throws IOException {
        Report report = new Report(
                "Sparsifying, against projecting",
                "Graph | `gds.graph.project` | `sparsify.stats` | Ratio | Reading | Computing | Edges per node | ε"
                        + " | Off-heap bytes a relationship");
        for (String name : BenchOptions.graphs("letters,groups,groups-shuffled,tube")) {
            try (Served graph = new Served(name, options)) {
                List<Timings> timings =
                        graph.alternate(WARM_UPS, options.runs(), graph.projection(), Served.DROP, stats(graph));
                Timings project = timings.get(0);
                Timings sparsify = timings.get(2);
                double relationships = sparsify.max("relationshipCount");
                if (!graph.isTwoSided() && project.max("relationshipCount") != 2 * relationships) {
                    throw new IllegalStateException("GDS and the plugin did not read the same relationships.");
                }
                report.row(
                        name,
                        "%,.0f ms | %s | %.2f | %,.0f ms | %,.0f ms | %.2f | %.3f | %.0f",
                        project.medianMillis(),
                        sparsify.describe(),
                        sparsify.medianMillis() / project.medianMillis(),
                        sparsify.median("preProcessingMillis"),
                        sparsify.median("computeMillis"),
                        sparsify.median("keptCount") / sparsify.max("nodeCount"),
                        sparsify.median("epsilon"),
                        sparsify.max("offHeapBytes") / relationships);
            }
        }
        report.note("Added JVM flags: `%s`", String.join(" ", options.server().jvmFlags()));
        return report;
    }

    /** Also writes, with a 4 GB heap and the default budget. */
    static Report million(BenchOptions options) throws IOException {
        Report report = new Report(
                "A million nodes",
                "Nodes | Reading | Computing | Against the first | Writing | Peak off-heap | Against the first | Edges per node | ε");
        Record first = null;
        for (int nodes : new int[] {100_000, 1_000_000}) {
            try (Neo4jServer server = StoredGraph.serveFresh(
                            "million",
                            GeneratedGraphs.groups(nodes),
                            options.server().withSetting("server.memory.pagecache.size", "4g"));
                    Session session = server.driver().session()) {
                session.run(WARM_UP, Map.of("certify", first == null)).consume();
                Record row = session.run(WRITE, Map.of("concurrency", options.concurrency()))
                        .single();
                first = first == null ? row : first;
                report.row(
                        String.format(Locale.ROOT, "%,d", nodes),
                        "%.1f s | %.1f s | %.1f | %.1f s | %,.0f MB | %.1f | %.2f | %.3f",
                        number(row, "preProcessingMillis") / 1e3,
                        number(row, "computeMillis") / 1e3,
                        number(row, "computeMillis") / number(first, "computeMillis"),
                        number(row, "writeMillis") / 1e3,
                        number(row, "offHeapBytes") / 1e6,
                        number(row, "offHeapBytes") / number(first, "offHeapBytes"),
                        number(row, "keptCount") / nodes,
                        number(row, "epsilon"));
            }
        }
        return report;
    }

    static Report cooccurrence(BenchOptions options) throws IOException {
        Report report = new Report("Co-occurrence", "Members | Pairs | Time | Edges per node | ε | Peak off-heap");
        addBaskets(report, options, 20_000, 5, options.runs());
        addBaskets(report, options, 200_000, 1, options.runs());
        addBaskets(report, options, 1_000_000, 0, 1);
        try (Served graph = new Served("baskets-20000", options)) {
            notePairQuery(report, graph.session());
        }
        return report;
    }

    private static void addBaskets(Report report, BenchOptions options, int members, int warmUps, int runs)
            throws IOException {
        try (Served graph = new Served("baskets-" + members, options)) {
            Timings timings = graph.alternate(warmUps, runs, stats(graph)).get(0);
            report.row(
                    String.format(Locale.ROOT, "%,d", members),
                    "%.2g | %.1f s | %.2f | %.3f | %,.0f MB",
                    timings.max("pairCount"),
                    timings.medianMillis() / 1e3,
                    timings.median("keptCount") / members,
                    timings.median("epsilon"),
                    timings.max("offHeapBytes") / 1e6);
        }
    }

    private static void notePairQuery(Report report, Session session) {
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
        report.note("On the first, Cypher's pair query %s after %.0f s.", outcome, (System.nanoTime() - start) / 1e9);
    }

    private static String stats(Served graph) {
        return "CALL spectral.sparsify.stats({" + graph.keys() + "})";
    }

    private static double number(Record row, String column) {
        return row.get(column).asNumber().doubleValue();
    }
}
