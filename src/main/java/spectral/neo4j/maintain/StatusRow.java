package spectral.neo4j.maintain;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The row that the {@code spectral.maintain} procedures yield. */
public record StatusRow(
        String name,
        String state,
        String method,
        long nodeCount,
        long relationshipCount,
        long keptCount,
        long skippedCount,
        long pendingUpdates,
        long lagMillis,
        long updatesApplied,
        long relationshipsWritten,
        long rebuilds,
        long offHeapBytes,
        @Nullable String lastError,
        Map<String, @Nullable Object> configuration,
        @Nullable Double epsilon,
        long updatesSinceMeasured,
        long decodes,
        @Nullable Long groupCount,
        @Nullable Long pairCount) {}
