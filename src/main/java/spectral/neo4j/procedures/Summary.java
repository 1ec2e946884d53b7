package spectral.neo4j.procedures;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import spectral.cooccurrence.Cooccurrence;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.store.Projection;

/** The columns of every summary row. */
public class Summary {
    public final long nodeCount;
    public final long relationshipCount;
    public final @Nullable Long edgeCount;
    public final long skippedCount;
    public final long componentCount;
    public final long offHeapBytes;
    public final long preProcessingMillis;
    public final long computeMillis;
    public final Map<String, @Nullable Object> configuration;
    public final @Nullable Long groupCount;
    public final @Nullable Long pairCount;

    record Facts(
            Projection input,
            long nodeCount,
            long componentCount,
            long peakBytes,
            long readMillis,
            long computeMillis,
            ConfigReader config) {}

    Summary(Facts facts) {
        nodeCount = facts.nodeCount;
        relationshipCount = facts.input.relationshipCount();
        Cooccurrence implied = facts.input.cooccurrence();
        edgeCount = implied == null ? facts.input.edgeCount() : null;
        groupCount = implied == null ? null : implied.groupCount();
        pairCount = implied == null ? null : implied.pairCount();
        skippedCount = facts.input.skippedCount();
        componentCount = facts.componentCount;
        offHeapBytes = facts.peakBytes;
        preProcessingMillis = facts.readMillis;
        computeMillis = facts.computeMillis;
        configuration = facts.config.used();
    }

    /** For the {@code long} twin of {@link #edgeCount} that the build adds, so that code compiled against it still links. */
    final long releasedEdgeCount() {
        return edgeCount == null ? 0 : edgeCount;
    }
}
