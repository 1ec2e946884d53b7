package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.memory.Bytes;
import spectral.neo4j.call.Call;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.maintain.PublishedSparsifier;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.sparsify.MemoryEstimate;

/** {@code spectral.sparsify.*}. */
public final class SparsifyProcedures extends ProcedureContext {
    private static final List<List<String>> READ_KEYS = List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS);
    private static final List<List<String>> WRITE_KEYS = List.of(
            GraphConfig.KEYS,
            RunConfig.KEYS,
            SparsifyConfig.KEYS,
            WriteConfig.KEYS,
            List.of(SparsifyConfig.ORIGINAL_WEIGHT));
    private static final List<List<String>> ESTIMATE_KEYS = List.of(
            GraphConfig.KEYS,
            RunConfig.KEYS,
            SparsifyConfig.KEYS,
            WriteConfig.KEYS,
            List.of(SparsifyConfig.ORIGINAL_WEIGHT),
            MutateConfig.KEYS);

    /** A sparsifier as virtual nodes and relationships, for drawing. */
    public record ViewRow(
            List<Node> nodes,
            List<Relationship> relationships,
            @Nullable Double epsilon) {}

    /** The memory that a call would take. */
    public record EstimateRow(
            String requiredMemory,
            long bytesMin,
            long bytesMax,
            long heapBytes,
            long offHeapBytes,
            long nodeCount,
            long relationshipCount) {}

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.stream", mode = Mode.READ)
    @Description("Returns the edges of a far smaller weighted graph with the same cuts, flows and spectrum, to within"
            + " a measured epsilon.")
    public Stream<KeptEdgeRow> stream(@Name("config") Map<String, Object> map) {
        SparsifyConfig config = SparsifyConfig.read(new ConfigReader(map, READ_KEYS));
        try (Call call = new Call(context(), "spectral.sparsify.stream", config.run())) {
            Sparsified done = Sparsified.of(call, context().source(config.graph()), config);
            return KeptEdgeRow.stream(call, done.ids(), done.edges(), done.originalWeights(call));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.view", mode = Mode.READ)
    @Description(
            "Returns a sparsifier as virtual nodes and relationships, which Neo4j Browser draws without the original edges.")
    public Stream<ViewRow> view(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, READ_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader, 0);
        try (Call call = new Call(context(), "spectral.sparsify.view", config.run())) {
            GraphSource source = context().source(config.graph());
            return Stream.of(VirtualGraph.of(
                    call,
                    Sparsified.of(
                            call,
                            source,
                            reader.has("topK") || source instanceof PublishedSparsifier
                                    ? config
                                    : config.withHeaviestTies())));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.stats", mode = Mode.READ)
    @Description("Sparsifies a graph and returns the result's size and measured epsilon, without writing it.")
    public Stream<MeasuredSummary> stats(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, READ_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader);
        try (Call call = new Call(context(), "spectral.sparsify.stats", config.run())) {
            Sparsified done = Sparsified.of(call, context().source(config.graph()), config);
            return Stream.of(new MeasuredSummary(done.figures(call, reader), done.result()));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.write", mode = Mode.WRITE)
    @Description("Sparsifies a graph and writes the result as weighted relationships of another type. Returns its size"
            + " and measured epsilon.")
    public Stream<MeasuredSummary.Written> write(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, WRITE_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader);
        WriteConfig output = WriteConfig.read(reader, config.graph());
        String original = config.readOriginalWeightProperty(reader, output);
        try (OutputTypes.Lease ignored = context().claimOutput(config.graph(), output);
                Call call = new Call(context(), "spectral.sparsify.write", config.run())) {
            GraphSource source = context().source(config.graph());
            Sparsified done =
                    Sparsified.of(call, source, config, ids -> call.output().requireWritable(source, ids, output));
            GraphWriter.Extra extra = original == null
                    ? null
                    : new GraphWriter.Extra(original, Objects.requireNonNull(done.originalWeights(call)));
            long writeMillis =
                    call.output().write(output, done.edges(), done.ids(), extra).millis();
            return Stream.of(new MeasuredSummary.Written(done.figures(call, reader), done.result(), writeMillis));
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.sparsify.estimate", mode = Mode.READ)
    @Description("Estimates the memory that sparsifying would take, from counts alone and with no scan.")
    public Stream<EstimateRow> estimate(@Name("config") Map<String, Object> map) {
        SparsifyConfig config = SparsifyConfig.read(new ConfigReader(map, ESTIMATE_KEYS));
        GraphSource source = context().source(config.graph());
        GraphSource.Size size;
        try (Call call = new Call(context(), "spectral.sparsify.estimate", config.run())) {
            call.awaitCommits(config.graph(), null);
            size = call.size(source);
        }
        long nodes = size.nodes();
        long relationships = size.relationships();
        MemoryEstimate estimate = Sparsified.estimate(Sparsified.kindOf(source, config), config, nodes, relationships);
        long most = estimate.offHeapHigh() + estimate.heap();
        return Stream.of(new EstimateRow(
                "[" + Bytes.format(estimate.offHeapLow()) + " ... " + Bytes.format(most) + "]",
                estimate.offHeapLow(),
                most,
                estimate.heap(),
                estimate.offHeapHigh(),
                nodes,
                relationships));
    }
}
