package spectral.bench;

import java.io.IOException;
import java.util.Map;
import org.neo4j.driver.Session;
import spectral.memory.Bytes;
import spectral.neo4j.runtime.SpectralSettings;
import spectral.server.Neo4jServer;
import spectral.server.ServerSpec;

/** Sparsifies letters in a server whose off-heap limit is far below the graph's size. */
final class StreamingInBudget {
    private static final String LIMIT = "96m";
    private static final String SPARSIFY = """
            CALL spectral.sparsify.stats({
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', method: 'streaming', randomSeed: $seed
            })""";

    private StreamingInBudget() {}

    static Report measure(BenchOptions options) throws IOException {
        ServerSpec spec = options.server().withSetting(SpectralSettings.MEMORY_LIMIT.name(), LIMIT);
        try (Neo4jServer server = StoredGraph.serve("letters", () -> SimilarityGraphs.letters(options.data()), spec);
                Session session = server.driver().session()) {
            Timings timings = new Timings();
            for (int seed = 1; seed <= options.runs(); seed++) {
                timings.run(session, SPARSIFY, Map.of("seed", seed));
            }
            return new Report("Streaming letters under an off-heap limit of " + LIMIT)
                    .row("Time", "%s", timings.describe())
                    .row("Of that, reading", "%,.0f ms", timings.median("preProcessingMillis"))
                    .row("Peak off-heap", "%s", Bytes.format((long) timings.max("offHeapBytes")))
                    .row("Kept edges per node", "%.1f", timings.median("keptCount") / timings.max("nodeCount"));
        }
    }
}
