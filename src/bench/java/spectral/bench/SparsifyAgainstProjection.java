package spectral.bench;

import java.io.IOException;
import java.util.Map;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/**
 * Times {@code spectral.sparsify.stats} on stored graphs against {@code gds.graph.project}, which only reads them. The two
 * alternate in one server, so that a slow spell of the machine falls on both.
 */
final class SparsifyAgainstProjection {
    private static final int WARM_UPS = 2;
    private static final String SHAPES = "letters,letters-shuffled,groups,groups-shuffled,tube,tube-shuffled";
    private static final String SPARSIFY = """
            CALL spectral.sparsify.stats({
                relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', concurrency: $concurrency, randomSeed: $seed
            })""";
    private static final String PROJECT = """
            CALL gds.graph.project(
                'g', '*', {EDGE: {orientation: 'UNDIRECTED', properties: 'weight'}}, {readConcurrency: $concurrency}
            ) YIELD relationshipCount""";

    private record Turns(Timings scan, Timings project, Timings sparsify) {}

    private SparsifyAgainstProjection() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Shared, against projecting",
                "Graph | Bare scan | `gds.graph.project` | `sparsify.stats` | Ratio | Reading | Computing | Edges per node | ε"
                        + " | Off-heap bytes a relationship");
        for (String shape : System.getProperty("graphs", SHAPES).split(",", -1)) {
            try (Neo4jServer server =
                            StoredGraph.serve(shape, () -> Workbench.list(options.data(), shape), options.server());
                    Session session = server.driver().session()) {
                alternate(session, options.concurrency(), WARM_UPS);
                addRow(report, shape, alternate(session, options.concurrency(), options.runs()));
            }
        }
        report.note("Added JVM flags: `%s`", String.join(" ", options.server().jvmFlags()));
        return report;
    }

    private static Turns alternate(Session session, int concurrency, int rounds) {
        Turns timings = new Turns(new Timings(), new Timings(), new Timings());
        for (int seed = 1; seed <= rounds; seed++) {
            timings.scan().run(session, "CALL bench.scan($concurrency)", Map.of("concurrency", concurrency));
            timings.project().run(session, PROJECT, Map.of("concurrency", concurrency));
            session.run("CALL gds.graph.drop('g') YIELD graphName").consume();
            timings.sparsify().run(session, SPARSIFY, Map.of("concurrency", concurrency, "seed", seed));
        }
        return timings;
    }

    private static void addRow(Report report, String shape, Turns timings) {
        Timings sparsify = timings.sparsify();
        double relationships = sparsify.max("relationshipCount");
        if (timings.project().max("relationshipCount") != 2 * relationships
                || timings.scan().max("relationshipCount") != relationships) {
            throw new IllegalStateException("GDS and the plugin did not read the same relationships.");
        }
        report.row(
                shape,
                "%,.0f ms | %,.0f ms | %s | %.2f | %,.0f ms | %,.0f ms | %.2f | %.3f | %.0f",
                timings.scan().medianMillis(),
                timings.project().medianMillis(),
                sparsify.describe(),
                sparsify.medianMillis() / timings.project().medianMillis(),
                sparsify.median("preProcessingMillis"),
                sparsify.median("computeMillis"),
                sparsify.median("keptCount") / sparsify.max("nodeCount"),
                sparsify.median("epsilon"),
                sparsify.max("offHeapBytes") / relationships);
    }
}
