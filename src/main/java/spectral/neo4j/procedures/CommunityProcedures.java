package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;

/** {@code spectral.communities.*}. */
public final class CommunityProcedures extends ProcedureContext {
    /** A node's finest community. The list of all its communities, finest first, is null unless it was asked for. */
    public record NestedRow(
            @Nullable Node node,
            long communityId,
            long nodeId,
            @Nullable List<Long> intermediateCommunityIds) {
        static NestedRow of(CommunityTask.Found found, int number, @Nullable Node node, long nodeId) {
            long[] ids = found.allIds(number);
            return new NestedRow(
                    node,
                    found.finestId(number),
                    nodeId,
                    ids == null ? null : LongStream.of(ids).boxed().toList());
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.stream", mode = Mode.READ)
    @Description("Finds connected communities of high modularity, and returns each node's.")
    public Stream<NestedRow> stream(@Name("config") Map<String, Object> map) {
        return CommunityTask.COMMUNITIES.stream(context(), map, NestedRow::of);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.stats", mode = Mode.READ)
    @Description("Finds connected communities, and returns their number and modularity.")
    public Stream<CommunitySummary> stats(@Name("config") Map<String, Object> map) {
        return CommunityTask.COMMUNITIES.stats(context(), map, CommunitySummary::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.write", mode = Mode.WRITE)
    @Description("Finds connected communities, and writes each node's as a property where that has changed.")
    public Stream<CommunitySummary.Written> write(@Name("config") Map<String, Object> map) {
        return CommunityTask.COMMUNITIES.write(context(), map, CommunitySummary.Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.mutate", mode = Mode.READ)
    @Description("Finds connected communities in a GDS graph, and adds each node's to it as a property.")
    public Stream<CommunitySummary.Mutated> mutate(@Name("config") Map<String, Object> map) {
        return CommunityTask.COMMUNITIES.mutate(context(), map, CommunityTask::mutate, CommunitySummary.Mutated::new);
    }
}
