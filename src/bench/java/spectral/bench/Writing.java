package spectral.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Stores a sparsifier of 100,000 nodes in every way that there is, by turns and each time to a new type. */
final class Writing {
    private static final String GRAPH = "groups-100000";
    private static final String WRITE = "CALL spectral.sparsify.write({%s, writeRelationshipType: 'OWN' + $seed})";

    private Writing() {}

    static Report againstGds(BenchOptions options) throws IOException {
        try (Served graph = Served.changing(GRAPH, options)) {
            List<Timings> timings = graph.alternate(
                    WRITE.formatted(graph.keys()),
                    "CALL spectral.sparsify.stream({" + graph.keys() + "}) YIELD source, target, weight"
                            + " RETURN gds.graph.project('g', source, target, {relationshipType: 'GDS' + $seed, relationshipProperties: {weight: weight}})",
                    "CALL gds.graph.relationship.write('g', 'GDS' + $seed, 'weight')",
                    "CALL gds.graph.drop('g') YIELD graphName");
            Timings own = timings.get(0);
            Timings theirs = timings.get(2);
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

    static Report starting(BenchOptions options) throws IOException {
        try (Served graph = Served.changing(GRAPH, options)) {
            String start =
                    "CALL spectral.maintain.start('g', {%s, method: '%s', writeRelationshipType: '%<s' + $seed})";
            String drop = "CALL spectral.maintain.drop('g', {keepRelationships: true})";
            List<Timings> timings = graph.alternate(
                    WRITE.formatted(graph.keys()),
                    start.formatted(graph.keys(), "sketch"),
                    drop,
                    start.formatted(graph.keys(), "resistance"),
                    drop);
            Report report = new Report("Starting to maintain", "Call | Time | Ratio | Relationships written");
            for (Map.Entry<String, Timings> call : List.of(
                    Map.entry("`sparsify.write`", timings.get(0)),
                    Map.entry("`maintain.start`, the sketch", timings.get(1)),
                    Map.entry("`maintain.start`, `'resistance'`", timings.get(3)))) {
                Timings own = call.getValue();
                report.row(
                        call.getKey(),
                        "%s | %.2f | %,.0f",
                        own.describe(),
                        own.medianMillis() / timings.get(0).medianMillis(),
                        own.median("keptCount"));
            }
            return report;
        }
    }
}
