package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;

/**
 * The summary of {@code spectral.communities}: the columns of {@code spectral.refine}, and then those of the hierarchy.
 * It cannot extend that row, since Neo4j puts a subclass's columns first, and released columns must keep their places.
 */
public class CommunitySummary {
    public final double seedModularity;
    public final double modularity;
    public final long communityCount;
    public final long nodesMoved;
    public final long ranIterations;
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
    public final long levelCount;
    public final List<Long> changedCommunityIds;

    CommunitySummary(SummaryFigures figures, CommunityTask.Found found) {
        RefineProcedures.Stats flat = new RefineProcedures.Stats(figures, found);
        seedModularity = flat.seedModularity;
        modularity = flat.modularity;
        communityCount = flat.communityCount;
        nodesMoved = flat.nodesMoved;
        ranIterations = flat.ranIterations;
        nodeCount = flat.nodeCount;
        relationshipCount = flat.relationshipCount;
        edgeCount = flat.edgeCount;
        skippedCount = flat.skippedCount;
        componentCount = flat.componentCount;
        offHeapBytes = flat.offHeapBytes;
        preProcessingMillis = flat.preProcessingMillis;
        computeMillis = flat.computeMillis;
        configuration = flat.configuration;
        groupCount = flat.groupCount;
        pairCount = flat.pairCount;
        levelCount = found.communities().levelCount();
        changedCommunityIds = LongStream.of(found.changedIds()).boxed().toList();
    }

    /** The same, after writing. */
    public static final class Written extends CommunitySummary {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(SummaryFigures figures, CommunityTask.Found found, CallOutput.Written written) {
            super(figures, found);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends CommunitySummary {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(SummaryFigures figures, CommunityTask.Found found, CallOutput.Written added) {
            super(figures, found);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.count();
        }
    }
}
