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
import spectral.community.Communities;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;

/** {@code spectral.refine.*}. */
public final class RefineProcedures extends ProcedureContext {

    /** A node's community. */
    public record CommunityRow(@Nullable Node node, long communityId, long nodeId) {
        static Stream<CommunityRow> stream(Analysis analysis, Communities found, CommunityTask task) {
            return analysis.rowPerNode(
                    node -> new CommunityRow(analysis.node(node), found.idsOf((int) node)[0], analysis.nodeId(node)));
        }
    }

    /** How much the communities gained. */
    public static class Stats extends Summary {
        public final double seedModularity;
        public final double modularity;
        public final long communityCount;
        public final long nodesMoved;
        public final long ranIterations;

        Stats(Facts facts, Communities found) {
            super(facts);
            seedModularity = found.seedModularity();
            modularity = found.modularity();
            communityCount = found.communityCount();
            nodesMoved = found.nodesMoved();
            ranIterations = found.rounds();
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(Facts facts, Communities found, Analysis.Written written) {
            super(facts, found);
            writeMillis = written.millis();
            propertiesWritten = written.properties();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(Facts facts, Communities found, Analysis.Written added) {
            super(facts, found);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.properties();
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stream", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns each node's.")
    public Stream<CommunityRow> stream(@Name("config") Map<String, Object> map) {
        return CommunityTask.run(this, "spectral.refine.stream", map, CommunityRow::stream);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stats", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns the modularity before and after.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        return CommunityTask.run(
                this,
                "spectral.refine.stats",
                map,
                (analysis, found, task) -> Stream.of(new Stats(analysis.facts(), found)));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.write", mode = Mode.WRITE)
    @Description("Polishes communities against the full graph, and writes each node's as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return CommunityTask.add(this, "spectral.refine.write", map, AnalysisConfig.WRITE_PROPERTY, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.mutate", mode = Mode.READ)
    @Description("Polishes communities against a GDS graph, and adds each node's to it as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return CommunityTask.add(this, "spectral.refine.mutate", map, MutateConfig.PROPERTY, Mutated::new);
    }
}
