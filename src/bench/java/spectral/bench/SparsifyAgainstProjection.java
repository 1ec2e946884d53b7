package spectral.bench;

import java.io.IOException;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/**
 * Times {@code spectral.sparsify.stats} on the letters graph against {@code gds.graph.project}, which only reads it.
 * The two alternate in one server, so that a slow spell of the machine falls on both.
 */
final class SparsifyAgainstProjection {
    private static final int WARM_UPS = 2;
    private static final double EPSILON = 0.5;
    private static final String SPARSIFY = """
            CALL spectral.sparsify.stats({
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight',
              epsilon: $epsilon, concurrency: $concurrency, randomSeed: $seed
            })""";
    private static final String PROJECT = """
            CALL gds.graph.project(
              'letters', '*', {EDGE: {orientation: 'UNDIRECTED', properties: 'weight'}}, {readConcurrency: $concurrency}
            ) YIELD relationshipCount""";
    private static final String VERSIONS = """
            CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel'
            CALL spectral.info() YIELD version, kernels
            RETURN versions[0] AS neo4j, gds.version() AS gds, version AS spectral, kernels""";

    private record Turns(Timings scan, Timings project, Timings sparsify, Timings alone) {}

    private SparsifyAgainstProjection() {}

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server =
                        StoredGraph.serve("letters", () -> SimilarityGraphs.letters(options.data()), options.server());
                Session session = server.driver().session()) {
            alternate(session, options.concurrency(), WARM_UPS);
            Turns timings = alternate(session, options.concurrency(), options.runs());
            return report(options, session.run(VERSIONS).single(), timings);
        }
    }

    private static Turns alternate(Session session, int concurrency, int rounds) {
        Turns timings = new Turns(new Timings(), new Timings(), new Timings(), new Timings());
        for (int seed = 1; seed <= rounds; seed++) {
            timings.scan().run(session, "CALL bench.scan($concurrency)", Map.of("concurrency", concurrency));
            timings.project().run(session, PROJECT, Map.of("concurrency", concurrency));
            session.run("CALL gds.graph.drop('letters') YIELD graphName").consume();
            timings.sparsify()
                    .run(session, SPARSIFY, Map.of("epsilon", EPSILON, "concurrency", concurrency, "seed", seed));
            timings.alone().run(session, SPARSIFY, Map.of("epsilon", EPSILON, "concurrency", 1, "seed", seed));
        }
        return timings;
    }

    private static Report report(BenchOptions options, Record versions, Turns timings) throws IOException {
        Timings project = timings.project();
        Timings sparsify = timings.sparsify();
        double nodes = sparsify.max("nodeCount");
        double relationships = sparsify.max("relationshipCount");
        if (project.max("relationshipCount") != 2 * relationships
                || timings.scan().max("relationshipCount") != relationships) {
            throw new IllegalStateException("GDS and the plugin did not read the same relationships.");
        }
        return new Report("Sparsifying letters, against projecting it")
                .row(
                        "Versions",
                        "Neo4j %s, GDS %s, Spectral %s",
                        versions.get("neo4j").asString(),
                        versions.get("gds").asString(),
                        versions.get("spectral").asString())
                .row(
                        "Added JVM flags",
                        "`%s`",
                        String.join(" ", options.server().jvmFlags()))
                .row("Kernels", "%s", versions.get("kernels").asString())
                .row("Graph", "%,.0f nodes, %,.0f relationships", nodes, relationships)
                .row(
                        "Runs",
                        "median of %d after %d to warm up, concurrency %d",
                        options.runs(),
                        WARM_UPS,
                        options.concurrency())
                .row("A bare cursor scan", "%s", timings.scan().describe())
                .row("`gds.graph.project`", "%s", project.describe())
                .row("`spectral.sparsify.stats`", "%s", sparsify.describe())
                .row("Against the projection", "%.2f", sparsify.medianMillis() / project.medianMillis())
                .row(
                        "Against the scan",
                        "%.1f",
                        sparsify.medianMillis() / timings.scan().medianMillis())
                .row("`preProcessingMillis`", "%,.0f", sparsify.median("preProcessingMillis"))
                .row("`computeMillis`", "%,.0f", sparsify.median("computeMillis"))
                .row(
                        "The same on one thread",
                        "%,.0f, or %.2f times as long",
                        timings.alone().median("computeMillis"),
                        timings.alone().median("computeMillis") / sparsify.median("computeMillis"))
                .row("Kept edges per node", "%.2f", sparsify.median("keptCount") / nodes)
                .row(
                        "Measured epsilon",
                        "%.3f (worst %.3f, requested %s)",
                        sparsify.median("epsilon"),
                        sparsify.max("epsilon"),
                        EPSILON)
                .row("Peak off-heap bytes per relationship", "%.1f", sparsify.max("offHeapBytes") / relationships);
    }
}
