package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.graph.Graph;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.MemoryNeed;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.SplitNodes;
import spectral.operator.Shape;
import spectral.operator.WithEquivalent;
import spectral.sparsify.Measurement;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.Verification;

/** {@code spectral.verify}. */
public final class VerifyProcedure extends ProcedureContext {
    @NotThreadSafe
    @Procedure(name = "spectral.verify", mode = Mode.READ)
    @Description("Measures epsilon: how closely the relationships of a candidate type, made by any tool, keep a"
            + " graph's cuts, flows and spectrum.")
    public Stream<MeasuredSummary> verify(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(
                map, List.of(GraphConfig.KEYS, GraphConfig.CANDIDATE_KEYS, GraphKind.KEYS, RunConfig.KEYS));
        GraphConfig graph =
                GraphConfig.read(reader, GraphNeeds.NOTHING.preferring(GraphNeeds.Maintained.SAMPLE_IF_ANY));
        RunConfig run = RunConfig.read(reader);
        GraphConfig candidateConfig = graph.readCandidate(reader);
        try (Call call = new Call(context(), "spectral.verify", run)) {
            List<ProjectedGraph> read = call.read(
                    List.of(
                            context().source(graph, candidateConfig.selection().types()),
                            context().source(candidateConfig)),
                    graph,
                    MemoryNeed.READING_ONLY);
            ProjectedGraph input = read.get(0);
            WithEquivalent candidate = read.get(1).operator();
            Measurement measurement = call.compute(
                    job -> Verification.measure(job, input.operator(), candidate.equivalent(), run.seed()));
            Graph kept = call.compute(job -> candidate.forOutput(job, candidate.equivalent()));
            Shape shape = input.operator().shape(call.job());
            return Stream.of(new MeasuredSummary(
                    call.figures(graph.directed() ? SplitNodes.rejoined(call.job(), input, shape) : shape, reader),
                    new Sparsifier(kept, measurement)));
        }
    }
}
