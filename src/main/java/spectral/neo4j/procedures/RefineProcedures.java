package spectral.neo4j.procedures;

import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;

/** {@code spectral.refine.*}. */
public final class RefineProcedures extends ProcedureContext {

    /** A node's community. */
    public record CommunityRow(@Nullable Node node, long communityId, long nodeId) {}

    /** How much the communities gained. */
    public static class Stats extends Summary {
        public final double seedModularity;
        public final double modularity;
        public final long communityCount;
        public final long nodesMoved;
        public final long ranIterations;

        Stats(SummaryFigures figures, CommunityTask.Found found) {
            super(figures);
            seedModularity = found.communities().seedModularity();
            modularity = found.communities().modularity();
            communityCount = found.communities().communityCount();
            nodesMoved = found.communities().nodesMoved();
            ranIterations = found.communities().rounds();
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(SummaryFigures figures, CommunityTask.Found found, CallOutput.Written written) {
            super(figures, found);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(SummaryFigures figures, CommunityTask.Found found, CallOutput.Written added) {
            super(figures, found);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.count();
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stream", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns each node's.")
    public Stream<CommunityRow> stream(@Name("config") Map<String, Object> map) {
        return CommunityTask.REFINE.stream(
                context(), map, (found, number, node, id) -> new CommunityRow(node, found.finestId(number), id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stats", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns the modularity before and after.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        return CommunityTask.REFINE.stats(context(), map, Stats::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.write", mode = Mode.WRITE)
    @Description("Polishes communities against the full graph, and writes each node's as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return CommunityTask.REFINE.write(context(), map, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.mutate", mode = Mode.READ)
    @Description("Polishes communities against a GDS graph, and adds each node's to it as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return CommunityTask.REFINE.mutate(context(), map, CommunityTask::mutate, Mutated::new);
    }
}
