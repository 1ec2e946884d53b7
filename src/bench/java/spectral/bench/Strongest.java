package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Sparsifying with {@code topK}, against the exact top 10 of GDS, and what the original weights are then good for. */
final class Strongest {
    private Strongest() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "Strongest ties",
                "Graph | `sparsify.stats` with `topK: 10` | `gds.nodeSimilarity.stats` | Ratio | Edges per node | ε");
        for (String name : System.getProperty("graphs", "baskets-20000,online-retail,baskets-200000,digits")
                .split(",", -1)) {
            try (Served graph = new Served(name, options)) {
                String sparsify = "CALL spectral.sparsify.stats({topK: 10, " + graph.keys() + "})";
                boolean compared = List.of("baskets-20000", "online-retail").contains(name);
                if (compared) {
                    graph.session()
                            .run("CALL gds.graph.project('g', '*', {EDGE: {aggregation: 'SINGLE'}})")
                            .consume();
                }
                List<Timings> timings = compared
                        ? graph.alternate(
                                sparsify, "CALL gds.nodeSimilarity.stats('g', {topK: 10, concurrency: $concurrency})")
                        : graph.alternate(sparsify);
                Timings own = timings.get(0);
                String against = compared
                        ? String.format(
                                Locale.ROOT,
                                "%,.0f ms | %.3f",
                                timings.get(1).medianMillis(),
                                own.medianMillis() / timings.get(1).medianMillis())
                        : " | ";
                report.row(
                        name,
                        "%,.0f ms | %s | %.1f | %.3f",
                        own.medianMillis(),
                        against,
                        own.median("keptCount") / own.max("nodeCount"),
                        own.median("epsilon"));
                if (name.equals("digits")) {
                    report.note(
                            "On digits, GDS's Leiden reaches an NMI with the labels of %.2f by `originalWeight`, and %.2f by `weight`.",
                            agreement(graph, options, "originalWeight"), agreement(graph, options, "weight"));
                }
            }
        }
        return report;
    }

    private static double agreement(Served graph, BenchOptions options, String column) {
        List<String> labels = SimilarityGraphs.labels(options.data().resolve("optdigits-features.csv.gz"));
        Samples samples = new Samples();
        for (int seed = 1; seed <= options.runs(); seed++) {
            graph.session()
                    .run(
                            "CALL spectral.sparsify.stream({topK: 10, " + graph.keys() + "}) YIELD source, target, "
                                    + column + " AS w"
                                    + " RETURN gds.graph.project('h', source.id, target.id, {relationshipProperties: {weight: w}}, {undirectedRelationshipTypes: ['*']})",
                            graph.parameters(seed))
                    .consume();
            samples.add(Agreement.normalizedMutualInformation(
                    labels,
                    graph.session()
                            .run(
                                    "CALL gds.leiden.stream('h', {randomSeed: $seed, " + Served.WEIGHTED
                                            + "}) YIELD nodeId, communityId RETURN communityId ORDER BY nodeId",
                                    graph.parameters(seed))
                            .list(row -> row.get(0).asLong())));
            graph.session().run("CALL gds.graph.drop('h') YIELD graphName").consume();
        }
        return samples.median();
    }
}
