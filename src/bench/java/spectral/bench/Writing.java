package spectral.bench;

import java.io.IOException;
import java.util.Map;
import org.neo4j.driver.Session;
import spectral.server.Neo4jServer;

/** Writes the 88,234 relationships of ego-facebook to new types, by turns with GDS. */
final class Writing {
    private static final String OWN = """
            CALL spectral.sparsify.write({
              relationshipTypes: 'EDGE', relationshipWeightProperty: 'weight', maxRelationships: 1000000,
              writeRelationshipType: 'OWN' + $round
            })""";
    private static final String PROJECT = """
            MATCH (a)-[r:EDGE]->(b)
            RETURN gds.graph.project('g' + $round, a, b, {relationshipType: 'GDS' + $round, relationshipProperties: r {.weight}})""";
    private static final String THEIRS = "CALL gds.graph.relationship.write('g' + $round, 'GDS' + $round, 'weight')";
    private static final int WARM_UPS = 2;

    private Writing() {}

    static Report measure(BenchOptions options) throws IOException {
        try (Neo4jServer server = StoredGraph.serveFresh(
                        "writing", Workbench.list(options.data(), "ego-facebook"), options.server());
                Session session = server.driver().session()) {
            Timings own = new Timings();
            Timings theirs = new Timings();
            for (int round = 0; round < WARM_UPS + options.runs(); round++) {
                Map<String, Object> parameters = Map.of("round", round);
                session.run(PROJECT, parameters).consume();
                (round < WARM_UPS ? new Timings() : own).run(session, OWN, parameters);
                (round < WARM_UPS ? new Timings() : theirs).run(session, THEIRS, parameters);
            }
            return new Report("Writing relationships")
                    .row(
                            "`gds.graph.relationship.write`",
                            "%,.0f in %s",
                            theirs.max("relationshipsWritten"),
                            theirs.describe())
                    .row(
                            "`spectral.sparsify.write`, its `writeMillis`",
                            "%,.0f in %,.0f ms",
                            own.max("relationshipsWritten"),
                            own.median("writeMillis"))
                    .row("Ratio", "%.2f", own.median("writeMillis") / theirs.medianMillis());
        }
    }
}
