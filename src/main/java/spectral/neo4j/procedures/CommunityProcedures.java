package spectral.neo4j.procedures;

import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.api.Internal;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;

/** {@code spectral.communities.*}, whose rows are those of {@code spectral.refine}. */
@Internal
public final class CommunityProcedures extends ProcedureContext {
    @NotThreadSafe
    @Procedure(name = "spectral.communities.stream", mode = Mode.READ)
    @Description("Finds connected communities of high modularity, and returns each node's.")
    public Stream<RefineProcedures.CommunityRow> stream(@Name("config") Map<String, Object> map) {
        return CommunityTask.run(this, "spectral.communities.stream", map, RefineProcedures.CommunityRow::stream);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.stats", mode = Mode.READ)
    @Description("Finds connected communities, and returns their number and modularity.")
    public Stream<RefineProcedures.Stats> stats(@Name("config") Map<String, Object> map) {
        return CommunityTask.run(
                this,
                "spectral.communities.stats",
                map,
                (analysis, found) -> Stream.of(new RefineProcedures.Stats(analysis.facts(), found)));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.write", mode = Mode.WRITE)
    @Description("Finds connected communities, and writes each node's as a property where that has changed.")
    public Stream<RefineProcedures.Written> write(@Name("config") Map<String, Object> map) {
        return CommunityTask.add(
                this, "spectral.communities.write", map, AnalysisConfig.WRITE_PROPERTY, RefineProcedures.Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.communities.mutate", mode = Mode.READ)
    @Description("Finds connected communities in a GDS graph, and adds each node's to it as a property.")
    public Stream<RefineProcedures.Mutated> mutate(@Name("config") Map<String, Object> map) {
        return CommunityTask.add(
                this, "spectral.communities.mutate", map, MutateConfig.PROPERTY, RefineProcedures.Mutated::new);
    }
}
