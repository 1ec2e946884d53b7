package spectral.bench;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/** Sparsifies and writes groups from the store, at two sizes, with a 4 GB heap and the default budget. */
final class MillionNodes {
    private static final String WRITE = """
        CALL spectral.sparsify.write({
          relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', writeRelationshipType: 'SPARSE',
          concurrency: $concurrency, randomSeed: 1
        })""";
    private static final String WARM_UP =
            "CALL spectral.sparsify.stats({relationshipTypes: 'EDGE', certify: $certify})";

    private MillionNodes() {}

    static Report measure(BenchOptions options) throws IOException {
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

    private static double number(Record row, String column) {
        return row.get(column).asNumber().doubleValue();
    }
}
