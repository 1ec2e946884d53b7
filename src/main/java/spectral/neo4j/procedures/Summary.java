package spectral.neo4j.procedures;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.neo4j.call.Facts;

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

    @Internal
    public Summary(Facts facts) {
        nodeCount = facts.shape().nodes();
        relationshipCount = facts.scan().relationshipCount();
        edgeCount = facts.shape().edges();
        groupCount = facts.shape().groups();
        pairCount = facts.shape().pairs();
        skippedCount = facts.scan().skippedCount();
        componentCount = facts.shape().components();
        offHeapBytes = facts.peakBytes();
        preProcessingMillis = facts.readMillis();
        computeMillis = facts.computeMillis();
        configuration = facts.config().used();
    }

    /** For the {@code long} twin of {@link #edgeCount} that the build adds, so that code compiled against it still links. */
    final long releasedEdgeCount() {
        return edgeCount == null ? 0 : edgeCount;
    }
}
