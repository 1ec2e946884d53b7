package spectral.demo;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neo4j.driver.Record;

/** The part of {@code spectral.sparsify.write}'s summary row that the demo shows. */
record Summary(
        @Nullable Long memberships,
        long nodeCount,
        long edgeCount,
        long skippedCount,
        long keptCount,
        double epsilon,
        long preProcessingMillis,
        long computeMillis,
        long writeMillis) {
    static Summary of(Record row) {
        boolean twoSided = row.get("edgeCount").isNull();
        return new Summary(
                twoSided ? row.get("relationshipCount").asLong() : null,
                row.get("nodeCount").asLong(),
                row.get(twoSided ? "pairCount" : "edgeCount").asLong(),
                row.get("skippedCount").asLong(),
                row.get("keptCount").asLong(),
                row.get("epsilon").asDouble(),
                row.get("preProcessingMillis").asLong(),
                row.get("computeMillis").asLong(),
                row.get("writeMillis").asLong());
    }

    /** ASCII only, since a console may not show the Greek letter. */
    String report(double requestedEpsilon) {
        return String.format(
                Locale.ROOT,
                """

                  nodes         %,d
                  edges before  %,d %s (%,d %s skipped)
                  edges after   %,d (%s)
                  epsilon       %.3f measured, %s requested
                  time          %,d ms to read, %,d ms to sparsify and certify, %,d ms to write
                """,
                nodeCount,
                edgeCount,
                memberships == null ? "distinct pairs" : "pairs with repeats, never built",
                skippedCount,
                memberships == null ? "self-loops and zero weights" : "zero weights",
                keptCount,
                saving(),
                epsilon,
                requestedEpsilon,
                preProcessingMillis,
                computeMillis,
                writeMillis);
    }

    String captionBefore() {
        return memberships == null
                ? String.format(Locale.ROOT, "%,d edges on %,d nodes", edgeCount, nodeCount)
                : String.format(Locale.ROOT, "%,d memberships that make %,d pairs", memberships, edgeCount);
    }

    String captionAfter() {
        return String.format(Locale.ROOT, "%,d edges (%s), measured ε = %.2f", keptCount, saving(), epsilon);
    }

    private String saving() {
        return keptCount == edgeCount
                ? "too sparse to thin"
                : String.format(Locale.ROOT, "%.1f%%", 100.0 * keptCount / edgeCount);
    }
}
