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
import spectral.analysis.Closeness;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.Needs;
import spectral.neo4j.config.Needs.Ability;

/** {@code spectral.closeness.*}. */
public final class ClosenessProcedures extends ProcedureContext {
    private static final Needs NEEDS = Needs.of(Ability.POSITIVE_WEIGHTS);
    private static final List<String> KEYS = List.of("epsilon");

    /** A node's current-flow closeness. */
    public record ScoreRow(@Nullable Node node, double score, long nodeId) {}

    /** The sum of the resistances of all pairs within components. */
    public static class Stats extends Summary {
        public final double kirchhoffIndex;

        Stats(Facts facts, Closeness closeness) {
            super(facts);
            kirchhoffIndex = closeness.kirchhoffIndex();
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(Facts facts, Closeness closeness, Analysis.Written written) {
            super(facts, closeness);
            writeMillis = written.millis();
            propertiesWritten = written.properties();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(Facts facts, Closeness closeness, Analysis.Written added) {
            super(facts, closeness);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.properties();
        }
    }

    private record Task(double epsilon, long seed) {
        static Task read(AnalysisConfig config) {
            return new Task(config.fraction("epsilon", 0.1), config.run().seed());
        }

        Closeness run(Analysis analysis) {
            analysis.claimHeap(Closeness.HEAP_BYTES_PER_NODE, Closeness.HEAP_BYTES_PER_NODE_AND_THREAD);
            return analysis.call()
                    .compute(job -> Closeness.of(job, analysis.graph(), analysis.nodeCount(), epsilon, seed));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.stream", mode = Mode.READ)
    @Description(
            "Returns each node's current-flow closeness: high where many short paths lead to the rest of its component.")
    public Stream<ScoreRow> stream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.closeness.stream", config)) {
            Closeness found = task.run(analysis);
            return analysis.rowPerNode(
                    node -> new ScoreRow(analysis.node(node), found.scores()[(int) node], analysis.nodeId(node)));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.stats", mode = Mode.READ)
    @Description("Returns the Kirchhoff index: the sum of the effective resistances of all connected pairs.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS);
        Task task = Task.read(config);
        try (Analysis analysis = new Analysis(this, "spectral.closeness.stats", config)) {
            Closeness found = task.run(analysis);
            return Stream.of(new Stats(analysis.facts(), found));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.write", mode = Mode.WRITE)
    @Description("Writes each node's current-flow closeness as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return deliver("spectral.closeness.write", map, AnalysisConfig.WRITE_PROPERTY, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.mutate", mode = Mode.READ)
    @Description("Adds each node's current-flow closeness to a GDS graph as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return deliver("spectral.closeness.mutate", map, MutateConfig.PROPERTY, Mutated::new);
    }

    private <R> Stream<R> deliver(
            String name, Map<String, Object> map, String outputKey, NodeOutput.Row<Closeness, R> row) {
        AnalysisConfig config = AnalysisConfig.read(map, NEEDS, KEYS, outputKey);
        Task task = Task.read(config);
        NodeOutput output = NodeOutput.read(this, config, outputKey);
        try (Analysis analysis = new Analysis(this, name, config)) {
            Closeness found = task.run(analysis);
            return Stream.of(row.of(analysis.facts(), found, output.addScores(analysis, found.scores())));
        }
    }
}
