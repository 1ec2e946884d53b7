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
import org.neo4j.values.storable.Values;
import spectral.analysis.Closeness;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.GraphNeeds.Ability;

/** {@code spectral.closeness.*}. */
public final class ClosenessProcedures extends ProcedureContext {
    private static final NodeAnalysis<Closeness> CLOSENESS = new NodeAnalysis<>(
            "spectral.closeness", GraphNeeds.of(Ability.POSITIVE_WEIGHTS), List.of("epsilon"), Task::read);

    /** A node's current-flow closeness. */
    public record ScoreRow(@Nullable Node node, double score, long nodeId) {}

    /** The sum of the resistances of all pairs within components. */
    public static class Stats extends Summary {
        public final double kirchhoffIndex;

        Stats(SummaryFigures figures, Closeness closeness) {
            super(figures);
            kirchhoffIndex = closeness.kirchhoffIndex();
        }
    }

    /** The same, after writing. */
    public static final class Written extends Stats {
        public final long writeMillis;
        public final long propertiesWritten;

        Written(SummaryFigures figures, Closeness closeness, CallOutput.Written written) {
            super(figures, closeness);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    /** The same, after adding to a GDS graph. */
    public static final class Mutated extends Stats {
        public final long mutateMillis;
        public final long nodePropertiesWritten;

        Mutated(SummaryFigures figures, Closeness closeness, CallOutput.Written added) {
            super(figures, closeness);
            mutateMillis = added.millis();
            nodePropertiesWritten = added.count();
        }
    }

    private record Task(double epsilon, long seed) implements NodeAnalysis.Task<Closeness> {
        static Task read(AnalysisConfig config) {
            return new Task(config.fraction("epsilon", 0.1), config.run().seed());
        }

        @Override
        public NodeAnalysis.Output<Closeness> storedOutput(AnalysisConfig config) {
            String property = config.writeProperty();
            return (call, found) ->
                    call.output().writeToNodes(property, node -> Values.doubleValue(found.scores()[node]));
        }

        @Override
        public Closeness run(Call call) {
            call.claimHeapPerNode(Closeness.HEAP_BYTES_PER_NODE, Closeness.HEAP_BYTES_PER_NODE_AND_THREAD);
            return call.compute(job -> Closeness.of(job, call.graph(), call.nodeCount(), epsilon, seed));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.stream", mode = Mode.READ)
    @Description(
            "Returns each node's current-flow closeness: high where many short paths lead to the rest of its component.")
    public Stream<ScoreRow> stream(@Name("config") Map<String, Object> map) {
        return CLOSENESS.stream(
                context(), map, (found, number, node, id) -> new ScoreRow(node, found.scores()[number], id));
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.stats", mode = Mode.READ)
    @Description("Returns the Kirchhoff index: the sum of the effective resistances of all connected pairs.")
    public Stream<Stats> stats(@Name("config") Map<String, Object> map) {
        return CLOSENESS.stats(context(), map, Stats::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.write", mode = Mode.WRITE)
    @Description("Writes each node's current-flow closeness as a property.")
    public Stream<Written> write(@Name("config") Map<String, Object> map) {
        return CLOSENESS.write(context(), map, Written::new);
    }

    @NotThreadSafe
    @Procedure(name = "spectral.closeness.mutate", mode = Mode.READ)
    @Description("Adds each node's current-flow closeness to a GDS graph as a property.")
    public Stream<Mutated> mutate(@Name("config") Map<String, Object> map) {
        return CLOSENESS.mutate(
                context(), map, (property, call, found) -> property.addScores(call, found.scores()), Mutated::new);
    }
}
