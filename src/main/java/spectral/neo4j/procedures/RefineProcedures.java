package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.analysis.Communities;
import spectral.analysis.Refinement;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.Needs.Ability;
import spectral.neo4j.store.SeedProperty;

/** {@code spectral.refine.*}. */
public final class RefineProcedures extends ProcedureContext {
    private static final Needs NEEDS = Needs.of(Ability.POSITIVE_WEIGHTS).withLoops();
    private static final List<String> KEYS = List.of("seedProperty", "gamma", "maxIterations");

    /** A node's community. */
    public record CommunityRow(@Nullable Node node, long communityId, long nodeId) {}

    /** How much the communities gained. */
    public static class Stats extends Summary {
        public final double seedModularity;
        public final double modularity;
        public final long communityCount;
        public final long nodesMoved;
        public final long ranIterations;

        Stats(Facts facts, Refinement refinement) {
            super(facts);
            seedModularity = refinement.seedModularity();
            modularity = refinement.modularity();
            communityCount = refinement.communityCount();
            nodesMoved = refinement.nodesMoved();
            ranIterations = refinement.rounds();
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(Facts facts, Refinement refinement, Analysis.Written written) {
            super(facts, refinement);
            writeMillis = written.millis();
            propertiesWritten = written.properties();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(Facts facts, Refinement refinement, Analysis.Written added) {
            super(facts, refinement);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.properties();
        }
    }

    private record Task(String seedProperty, Refinement.Options options) {
        static Task read(AnalysisConfig config) {
            return new Task(
                    config.requiredName("seedProperty", "the node property that holds the communities to polish"),
                    new Refinement.Options(
                            config.reader()
                                    .number(
                                            "gamma",
                                            "a finite number of at least 0",
                                            gamma -> gamma >= 0 && Double.isFinite(gamma),
                                            1),
                            config.maxIterations(10),
                            config.run().seed()));
        }

        Refinement run(Analysis analysis) {
            SeedProperty property = new SeedProperty(seedProperty);
            Refinement.Seeds seeds = analysis.seeds(property);
            Communities communities =
                    new Communities(analysis.operator(), analysis.loops(), () -> analysis.firstFreeId(property));
            return analysis.call().compute(job -> communities.find(job, seeds, options));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stream", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns each node's.")
    public Stream<CommunityRow> stream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.refine.stream", config)) {
            Refinement found = task.run(analysis);
            return analysis.rowPerNode(
                    node -> new CommunityRow(analysis.node(node), found.ids()[(int) node], analysis.nodeId(node)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.stats", mode = Mode.READ)
    @Description("Polishes communities against the full graph, and returns the modularity before and after.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.refine.stats", config)) {
            Refinement found = task.run(analysis);
            return Stream.of(new Stats(analysis.facts(), found));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.write", mode = Mode.WRITE)
    @Description("Polishes communities against the full graph, and writes each node's as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return deliver("spectral.refine.write", map, AnalysisConfig.WRITE_PROPERTY, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.refine.mutate", mode = Mode.READ)
    @Description("Polishes communities against a GDS graph, and adds each node's to it as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return deliver("spectral.refine.mutate", map, MutateConfig.PROPERTY, Mutated::new);
    }

    private <R> Stream<R> deliver(
            String name, Map<String, Object> map, String outputKey, NodeOutput.Row<Refinement, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS, outputKey);
        Task task = Task.read(config);
        NodeOutput output = NodeOutput.read(this, config, outputKey);
        try (Analysis analysis = new Analysis(this, name, config)) {
            Refinement found = task.run(analysis);
            return Stream.of(
                    row.of(analysis.facts(), found, output.addCommunities(analysis, task.seedProperty, found.ids())));
        }
    }
}
