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
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.SpannerConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.ProjectedGraph;
import spectral.spanning.GreedySpanner;

/** {@code spectral.spanner.*}. */
public final class SpannerProcedures extends ProcedureContext {
    private static final List<List<String>> READ_KEYS = List.of(GraphConfig.KEYS, RunConfig.KEYS, SpannerConfig.KEYS);
    private static final List<List<String>> WRITE_KEYS =
            List.of(GraphConfig.KEYS, RunConfig.KEYS, SpannerConfig.KEYS, WriteConfig.KEYS);

    /** The summary of a spanner. */
    public static class SpannerSummary extends Summary {
        public final long keptCount;

        SpannerSummary(SummaryFigures figures, Graph spanner) {
            super(figures);
            keptCount = spanner.edgeCount();
        }
    }

    /** The same, after writing. */
    public static final class WrittenSummary extends SpannerSummary {
        public final long writeMillis;
        public final long relationshipsWritten;

        WrittenSummary(SummaryFigures figures, Graph spanner, long writeMillis) {
            super(figures, spanner);
            this.writeMillis = writeMillis;
            relationshipsWritten = keptCount;
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.spanner.stream", mode = Mode.READ)
    @Description("Returns the edges of a subgraph whose shortest paths are at most `stretch` times as long as the"
            + " graph's. The weight is a length.")
    public Stream<KeptEdgeRow> stream(@Name("config") Map<String, Object> map) {
        SpannerConfig config = SpannerConfig.read(new ConfigReader(map, READ_KEYS));
        try (Call call = new Call(context(), "spectral.spanner.stream", config.run())) {
            ProjectedGraph input = call.read(context().sourceOfLengths(config.graph()), config.graph());
            Graph spanner = span(call, input, config);
            GraphWriter.Content edges = GraphWriter.Content.of(spanner);
            return KeptEdgeRow.stream(call, input.operatorIds(), edges, edges.weights());
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.spanner.stats", mode = Mode.READ)
    @Description("Finds a spanner, which keeps shortest paths to within `stretch`, and returns its size.")
    public Stream<SpannerSummary> stats(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, READ_KEYS);
        SpannerConfig config = SpannerConfig.read(reader);
        try (Call call = new Call(context(), "spectral.spanner.stats", config.run())) {
            ProjectedGraph input = call.read(context().sourceOfLengths(config.graph()), config.graph());
            Graph spanner = span(call, input, config);
            return Stream.of(new SpannerSummary(call.figures(reader), spanner));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.spanner.write", mode = Mode.WRITE)
    @Description("Finds a spanner, which keeps shortest paths to within `stretch`, and writes it as relationships of"
            + " another type.")
    public Stream<WrittenSummary> write(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, WRITE_KEYS);
        SpannerConfig config = SpannerConfig.read(reader);
        WriteConfig output = WriteConfig.read(reader, config.graph());
        try (OutputTypes.Lease ignored = context().claimOutput(config.graph(), output);
                Call call = new Call(context(), "spectral.spanner.write", config.run())) {
            GraphSource source = context().sourceOfLengths(config.graph());
            ProjectedGraph input = call.read(List.of(source), config.graph(), MemoryNeed.READING_ONLY)
                    .get(0);
            call.output().requireWritable(source, input.nodeIds(), output);
            Graph spanner = span(call, input, config);
            long writeMillis = call.output()
                    .write(output, GraphWriter.Content.of(spanner), input.operatorIds(), null)
                    .millis();
            return Stream.of(new WrittenSummary(call.figures(reader), spanner, writeMillis));
        }
    }

    private static Graph span(Call call, ProjectedGraph input, SpannerConfig config) {
        return call.compute(
                job -> GreedySpanner.of(job, input.operator().equivalent(), config.stretch(), GraphConfig.ZERO_LENGTH));
    }
}
