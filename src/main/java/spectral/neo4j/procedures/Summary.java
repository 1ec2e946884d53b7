package spectral.neo4j.procedures;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.call.SummaryFigures;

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

    public Summary(SummaryFigures figures) {
        nodeCount = figures.shape().nodes();
        relationshipCount = figures.input().relationshipCount();
        edgeCount = figures.shape().edges();
        groupCount = figures.shape().groups();
        pairCount = figures.shape().pairs();
        skippedCount = figures.input().skippedCount();
        componentCount = figures.shape().components();
        offHeapBytes = figures.peakBytes();
        preProcessingMillis = figures.readMillis();
        computeMillis = figures.computeMillis();
        configuration = figures.config().used();
    }
}
