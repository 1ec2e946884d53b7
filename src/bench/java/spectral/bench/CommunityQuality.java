package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.neo4j.driver.Session;
import spectral.graph.Graph;
import spectral.server.Neo4jServer;
import spectral.testing.Graphs;
import spectral.testing.TestGraph;
import spectral.testing.TwoSided;

/** The modularity, on the full graph, of what GDS's Leiden finds on a sparsifier, before and after {@code refine}. */
final class CommunityQuality {
    private static final int SEEDS = 5;
    private static final String SPARSIFY =
            "CALL spectral.sparsify.mutate({graphName: 'g', relationshipTypes: 'G', mutateRelationshipType: 'H' + $seed, randomSeed: $seed, "
                    + Served.WEIGHTED + "})";
    private static final String LEIDEN =
            "CALL gds.leiden.mutate('g', {relationshipTypes: [$type], mutateProperty: $property, randomSeed: $seed, "
                    + Served.WEIGHTED + "})";
    private static final String REFINE =
            "CALL spectral.refine.stats({graphName: 'g', relationshipTypes: 'G', seedProperty: $property, randomSeed: $seed, "
                    + Served.WEIGHTED + "})";
    private static final String RANKS = "CALL gds.pageRank.stream('g', {relationshipTypes: [$type], " + Served.WEIGHTED
            + "}) YIELD nodeId, score WITH score ORDER BY nodeId RETURN collect(score)";
    static final String PROJECT = """
            CALL bench.edges($file) YIELD source, target, weight
            RETURN gds.graph.project('g', source, target, {relationshipType: 'G', relationshipProperties: {weight: weight}},
              {undirectedRelationshipTypes: ['*'], readConcurrency: $concurrency})""";

    private final Report report = new Report(
            "Communities",
            "Graph | Modularity | Edges per node | On the sparsifier | Refined | PageRank error | Leiden on the graph | Sparsify, Leiden and refine");
    private final BenchOptions options;
    private final Session session;

    private CommunityQuality(BenchOptions options, Session session) {
        this.options = options;
        this.session = session;
    }

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server = Neo4jServer.launch("bench-epsilon", options.server());
                Session session = server.driver().session()) {
            CommunityQuality bench = new CommunityQuality(options, session);
            for (String name : BenchOptions.graphs("faint,email-eu-core,ego-facebook,digits,comics,letters")) {
                bench.addRow(name);
            }
            return bench.report;
        }
    }

    private void addRow(String name) throws IOException {
        try (Workbench bench = new Workbench(options)) {
            session.run(
                            PROJECT,
                            Map.of(
                                    "file",
                                    EdgeFile.write(graph(bench, options, name)).toString(),
                                    "concurrency",
                                    options.concurrency()))
                    .consume();
        }
        Timings onGraph = new Timings();
        Timings scored = new Timings();
        List<Timings> steps = List.of(new Timings(), new Timings(), new Timings());
        Samples rankErrors = new Samples();
        List<Double> ranks = ranks("G");
        for (int seed = 1; seed <= SEEDS; seed++) {
            onGraph.run(session, LEIDEN, keys("G", "g" + seed, seed));
            scored.run(session, REFINE, keys("G", "g" + seed, seed));
            Map<String, Object> keys = keys("H" + seed, "h" + seed, seed);
            steps.get(0).run(session, SPARSIFY, keys);
            steps.get(1).run(session, LEIDEN, keys);
            steps.get(2).run(session, REFINE, keys);
            rankErrors.add(Agreement.medianRelativeError(ranks, ranks("H" + seed)));
        }
        session.run(Served.DROP).consume();
        if (name.equals("letters")) {
            report.note(
                    "On letters: sparsify %,.0f ms (reading %,.0f), Leiden %,.0f, refine %,.0f (reading %,.0f).",
                    steps.get(0).medianMillis(),
                    steps.get(0).median("preProcessingMillis"),
                    steps.get(1).medianMillis(),
                    steps.get(2).medianMillis(),
                    steps.get(2).median("preProcessingMillis"));
        }
        double full = scored.median("seedModularity");
        report.row(
                name,
                "%.3f | %.2f | %.3f | %.3f | %.2f%% | %,.0f ms | %,.0f ms",
                full,
                steps.get(0).median("keptCount") / steps.get(0).max("nodeCount"),
                steps.get(2).median("seedModularity") / full,
                steps.get(2).median("modularity") / full,
                100 * rankErrors.median(),
                onGraph.medianMillis(),
                steps.stream().mapToDouble(Timings::medianMillis).sum());
    }

    private Map<String, Object> keys(String type, String property, int seed) {
        return Map.of("type", type, "property", property, "seed", seed, "concurrency", options.concurrency());
    }

    private List<Double> ranks(String type) {
        return session.run(RANKS, keys(type, "", 0)).single().get(0).asList(org.neo4j.driver.Value::asDouble);
    }

    static Graph graph(Workbench bench, BenchOptions options, String name) {
        if (name.equals("faint")) {
            // Four communities, whose ties are 2.5 times as strong on average.
            Random random = new Random(1);
            TestGraph graph = new TestGraph(400);
            Graphs.complete(400)
                    .edges()
                    .forEach(e -> graph.add(
                            e.source(),
                            e.target(),
                            (e.source() % 4 == e.target() % 4 ? 2.5 : 1) * random.nextDouble()));
            return graph.build(bench.job());
        }
        if (!name.equals("comics")) {
            return bench.graph(name);
        }
        spectral.demo.EdgeList list = Workbench.list(options.data(), "marvel-appearances");
        TwoSided memberships = new TwoSided(list.nodeCount());
        IntStream.range(0, list.edgeCount())
                .forEach(edge -> memberships.add(list.targets()[edge], list.sources()[edge], 1));
        return Objects.requireNonNull(memberships.build(bench.job(), "COUNT").list(bench.job(), Long.MAX_VALUE));
    }
}
