package spectral.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.ClientException;
import spectral.community.Communities;
import spectral.community.SeedLists;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.operator.Cooccurrence;
import spectral.operator.StoredOperator;
import spectral.server.Neo4jServer;
import spectral.testing.CommunityJudge;

/** {@code spectral.communities} against GDS's Leiden on the full graph: its modularity and its time. */
final class AgainstLeiden {
    private AgainstLeiden() {}

    /** Both results are scored here, by the definition. */
    static Report modularity(BenchOptions options) throws IOException {
        Report report = new Report(
                "Modularity", "Graph | `gamma` | GDS's Leiden | `communities` | Ratio | Communities in pieces");
        try (Neo4jServer server = Neo4jServer.launch("bench-epsilon", options.server());
                Session session = server.driver().session()) {
            for (String name : BenchOptions.graphs("faint,collegemsg,ca-hepph,digits,comics,online-retail,letters")) {
                try (Workbench bench = new Workbench(options)) {
                    spectral.demo.EdgeList purchases =
                            name.equals("online-retail") ? Retail.memberships(options.data()) : null;
                    Cooccurrence implied =
                            purchases == null ? null : Retail.products(bench.job(), purchases, purchases.edgeCount());
                    Graph graph = implied == null
                            ? CommunityQuality.graph(bench, options, name)
                            : Objects.requireNonNull(implied.list(bench.job(), Long.MAX_VALUE));
                    session.run(
                                    CommunityQuality.PROJECT,
                                    Map.of(
                                            "file",
                                            EdgeFile.write(graph).toString(),
                                            "concurrency",
                                            options.concurrency()))
                            .consume();
                    for (double gamma : new double[] {1, 5}) {
                        Samples theirs = new Samples();
                        Samples ours = new Samples();
                        long pieces = 0;
                        for (int seed = 1; seed <= options.runs(); seed++) {
                            long[] leiden = leiden(
                                    session,
                                    graph.nodeCount(),
                                    Map.of("gamma", gamma, "seed", seed, "concurrency", options.concurrency()));
                            theirs.add(modularity(bench.job(), graph, leiden, gamma));
                            long[] ids = CommunityJudge.finestIds(Nesting.find(
                                    bench.job(),
                                    implied == null ? new StoredOperator(graph) : implied,
                                    SeedLists.none(graph.nodeCount()),
                                    Communities.Options.flat(gamma, 10, seed)));
                            ours.add(modularity(bench.job(), graph, ids, gamma));
                            pieces += piecesBeyondOneEach(bench.job(), graph, ids);
                        }
                        report.row(
                                name,
                                "%.0f | %.4f | %.4f | %.3f | %d",
                                gamma,
                                theirs.median(),
                                ours.median(),
                                1 + (ours.median() - theirs.median()) / Math.abs(theirs.median()),
                                pieces);
                    }
                    session.run(Served.DROP).consume();
                }
            }
        }
        return report;
    }

    static Report time(BenchOptions options) throws IOException {
        Report report = new Report(
                "Communities, from the store",
                "Graph | `communities.stats` | Of that, computing | Against | Its time | Ratio");
        for (String name : BenchOptions.graphs("letters,groups,online-retail,baskets-200000")) {
            try (Served graph = new Served(name, options)) {
                String own = "CALL spectral.communities.stats({" + graph.keys() + "})";
                boolean tooLarge = name.startsWith("baskets");
                List<Timings> timings = tooLarge
                        ? graph.alternate(
                                1, options.runs(), own, "CALL spectral.sparsify.stats({" + graph.keys() + "})")
                        : graph.alternate(
                                1,
                                options.runs(),
                                own,
                                graph.projection(),
                                "CALL gds.leiden.stats('g', {randomSeed: $seed, " + Served.WEIGHTED + "})",
                                Served.DROP);
                double theirs = timings.stream()
                        .skip(1)
                        .limit(2)
                        .mapToDouble(Timings::medianMillis)
                        .sum();
                report.row(
                        name,
                        "%,.0f ms | %,.0f ms | %s | %,.0f ms | %.2f",
                        timings.get(0).medianMillis(),
                        timings.get(0).median("computeMillis"),
                        tooLarge ? "`sparsify.stats`" : "projecting and `gds.leiden`",
                        theirs,
                        timings.get(0).medianMillis() / theirs);
            }
        }
        return report;
    }

    private static long[] leiden(Session session, int nodeCount, Map<String, Object> parameters) {
        long[] communities = LongStream.range(0, nodeCount).toArray();
        try {
            session.run(
                            "CALL gds.leiden.stream('g', {gamma: $gamma, randomSeed: $seed, " + Served.WEIGHTED + "})",
                            parameters)
                    .forEachRemaining(row -> communities[row.get("nodeId").asInt()] =
                            row.get("communityId").asLong());
        } catch (ClientException failure) {
            // GDS fails so where it moves no node, which leaves each alone.
            if (!String.valueOf(failure.getMessage()).contains("dendrogramManager")) {
                throw failure;
            }
        }
        return communities;
    }

    private static double modularity(Job job, Graph graph, long[] ids, double gamma) {
        double volume = Arrays.stream(graph.degrees()).sum();
        double[] inside = {0};
        graph.forEachEdge(
                job, (source, target, weight) -> inside[0] += ids[source] == ids[target] ? 2 * weight / volume : 0);
        Map<Long, Double> shares = new HashMap<>();
        IntStream.range(0, ids.length)
                .forEach(node -> shares.merge(ids[node], graph.degree(node) / volume, Double::sum));
        return inside[0]
                - gamma
                        * shares.values().stream()
                                .mapToDouble(share -> share * share)
                                .sum();
    }

    private static long piecesBeyondOneEach(Job job, Graph graph, long[] ids) {
        Components pieces = new Components(ids.length);
        graph.forEachEdge(job, (source, target, weight) -> {
            if (ids[source] == ids[target]) {
                pieces.join(source, target);
            }
        });
        return pieces.count() - Arrays.stream(ids).distinct().count();
    }
}
