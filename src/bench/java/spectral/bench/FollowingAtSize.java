package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;
import spectral.server.ServerSpec;

/** How long one commit takes to show in a written sparsifier of groups, against the size of the graph. */
final class FollowingAtSize {
    private static final int WARM_UP = 300;
    private static final int PROBES = 200;
    private static final String AWAIT = "CALL spectral.maintain.await('groups')";
    private static final String START = """
            CALL spectral.maintain.start('groups', {
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', writeRelationshipType: 'SPARSE', randomSeed: 1
            })""";
    // A light insert, a heavy one, a delete and a new node.
    private static final List<String> COMMITS = List.of(
            "MATCH (a), (b) WHERE id(a) = $node AND id(b) = $other CREATE (a)-[:EDGE {weight: 1.0}]->(b)",
            "MATCH (a), (b) WHERE id(a) = $node AND id(b) = $other CREATE (a)-[:EDGE {weight: 20.0}]->(b)",
            "MATCH (a)-[r:EDGE]->() WHERE id(a) = $node WITH r LIMIT 1 DELETE r",
            "MATCH (a) WHERE id(a) = $node CREATE (a)-[:EDGE {weight: 1.0}]->(:Node)");

    private FollowingAtSize() {}

    static Report measure(BenchOptions options) throws IOException {
        Report report = new Report(
                "One commit, until `await` returns",
                "Nodes | Light insert | Heavy insert | Delete | New node | Worst against the first | `start` | Edges per node | ε | Off-heap bytes a node");
        double[] first = null;
        for (int nodes : new int[] {2_000, 200_000, 1_000_000}) {
            ServerSpec spec = options.server()
                    .withSetting("server.memory.pagecache.size", "4g")
                    .withSetting("server.spectral.memory.limit", "10g");
            try (Neo4jServer server = StoredGraph.serveFresh("follow", GeneratedGraphs.groups(nodes), spec);
                    Session session = server.driver().session()) {
                Timings start = new Timings();
                start.run(session, START, Map.of());
                double[] medians = medians(session, nodes);
                double[] base = first == null ? medians : first;
                first = base;
                report.row(
                        String.format(Locale.ROOT, "%,d", nodes),
                        "%.1f ms | %.1f ms | %.1f ms | %.1f ms | %.2f | %.0f s | %.2f | %.3f | %,.0f",
                        medians[0],
                        medians[1],
                        medians[2],
                        medians[3],
                        IntStream.range(0, medians.length)
                                .mapToDouble(kind -> medians[kind] / base[kind])
                                .max()
                                .orElseThrow(),
                        start.medianMillis() / 1e3,
                        start.max("keptCount") / nodes,
                        start.max("epsilon"),
                        start.max("offHeapBytes") / nodes);
            }
        }
        return report;
    }

    /** From the commit's return, so that its own time does not dilute the ratio. */
    private static double[] medians(Session session, int nodes) {
        Random random = new Random(1);
        List<Timings> waits =
                Stream.generate(Timings::new).limit(COMMITS.size()).toList();
        for (int probe = -WARM_UP; probe < PROBES; probe++) {
            for (int kind = 0; kind < COMMITS.size(); kind++) {
                int node = random.nextInt(nodes);
                int other = node / 200 * 200 + (node + 1 + random.nextInt(199)) % 200;
                Updates.run(session, COMMITS.get(kind), Map.of("node", node, "other", other), () -> {});
                (probe < 0 ? new Timings() : waits.get(kind)).run(session, AWAIT, Map.of());
            }
        }
        return waits.stream().mapToDouble(Timings::medianMillis).toArray();
    }
}
