package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import spectral.graph.Graph;
import spectral.memory.Bytes;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MutateConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.Projection;
import spectral.sparsify.MemoryEstimate;

/** {@code spectral.sparsify.*}. */
public final class SparsifyProcedures extends ProcedureContext {
    private static final List<List<String>> READ_KEYS = List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS);
    private static final List<List<String>> WRITE_KEYS =
            List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS, WriteConfig.KEYS);
    private static final List<List<String>> ESTIMATE_KEYS =
            List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS, WriteConfig.KEYS, MutateConfig.KEYS);

    /** One edge of a result. A node that is not in the store is null. */
    public record EdgeRow(
            @Nullable Node source, @Nullable Node target, double weight, long sourceNodeId, long targetNodeId) {}

    /** The memory that a call would take. */
    public record EstimateRow(
            String requiredMemory,
            long bytesMin,
            long bytesMax,
            long heapBytes,
            long offHeapBytes,
            long nodeCount,
            long relationshipCount) {}

    @Procedure(name = "spectral.sparsify.stream", mode = Mode.READ)
    @Description("Returns the edges of a far smaller weighted graph with the same cuts, flows and spectrum, to within"
            + " a measured epsilon.")
    public Stream<EdgeRow> stream(@Name("config") Map<String, Object> map) {
        SparsifyConfig config = SparsifyConfig.read(new ConfigReader(map, READ_KEYS));
        try (Call call = new Call(this, "spectral.sparsify.stream", config.run())) {
            Sparsified done = Sparsified.of(call, source(config.graph()), config);
            Graph kept = done.result().graph();
            return call.stream(kept.edgeCount(), edge -> edgeRow(call, done.input(), kept, edge));
        }
    }

    @Procedure(name = "spectral.sparsify.stats", mode = Mode.READ)
    @Description("Sparsifies a graph and returns the result's size and measured epsilon, without writing it.")
    public Stream<MeasuredSummary> stats(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, READ_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader);
        try (Call call = new Call(this, "spectral.sparsify.stats", config.run())) {
            Sparsified done = Sparsified.of(call, source(config.graph()), config);
            return Stream.of(new MeasuredSummary(call.facts(done.input(), reader), done.result()));
        }
    }

    @Procedure(name = "spectral.sparsify.write", mode = Mode.WRITE)
    @Description("Sparsifies a graph and writes the result as weighted relationships of another type. Returns its size"
            + " and measured epsilon.")
    public Stream<MeasuredSummary.Written> write(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, WRITE_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader);
        WriteConfig output = WriteConfig.read(reader, config.graph());
        try (OutputTypes.Lease ignored =
                        plugin.outputTypes().lease(database.databaseName(), output.type(), "another call");
                Call call = new Call(this, "spectral.sparsify.write", config.run())) {
            if (config.graph().maintained() != null) {
                maintenance().requireNoInput(output.type());
            }
            if (config.graph().graphName() != null) {
                catalogSource(config.graph()).requireNoInput(output.type());
            }
            GraphWriter.requireWritable(kernel(), output);
            Sparsified done = Sparsified.of(call, source(config.graph()), config, call::requireStoredNodes);
            long writeMillis =
                    call.write(output, done.result().graph(), done.input().nodeIds());
            return Stream.of(new MeasuredSummary.Written(call.facts(done.input(), reader), done.result(), writeMillis));
        }
    }

    @Procedure(name = "spectral.sparsify.estimate", mode = Mode.READ)
    @Description("Estimates the memory that sparsifying would take, from counts alone and with no scan.")
    public Stream<EstimateRow> estimate(@Name("config") Map<String, Object> map) {
        SparsifyConfig config = SparsifyConfig.read(new ConfigReader(map, ESTIMATE_KEYS));
        GraphSource.Size size;
        try (Call call = new Call(this, "spectral.sparsify.estimate", config.run())) {
            size = call.size(source(config.graph()));
        }
        long nodes = size.nodes();
        long relationships = size.relationships();
        MemoryEstimate estimate = Sparsified.estimate(config, nodes, relationships);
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

    private static EdgeRow edgeRow(Call call, Projection input, Graph graph, long edge) {
        int source = graph.source(edge);
        int target = graph.targets().get(edge);
        long[] ids = input.nodeIds();
        double weight = graph.trueWeight(graph.weights().get(edge));
        return new EdgeRow(call.node(input, source), call.node(input, target), weight, ids[source], ids[target]);
    }
}
