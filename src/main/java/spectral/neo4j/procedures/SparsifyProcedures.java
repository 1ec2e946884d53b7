package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;
import spectral.graph.Graph;
import spectral.graph.Workers;
import spectral.memory.Bytes;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.RunConfig;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.OutputTypes;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.Projection;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sparsifier;

/** {@code spectral.sparsify.*}. */
public final class SparsifyProcedures extends ProcedureContext {
    private static final List<List<String>> READ_KEYS = List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS);
    private static final List<List<String>> WRITE_KEYS =
            List.of(GraphConfig.KEYS, RunConfig.KEYS, SparsifyConfig.KEYS, WriteConfig.KEYS);

    /** One edge of a result. */
    public record EdgeRow(Node source, Node target, double weight, long sourceNodeId, long targetNodeId) {}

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
            Projection input = read(call, config);
            Graph kept = sparsify(call, input, config).graph();
            return call.stream(kept.edgeCount(), edge -> edgeRow(kept, edge, input.nodeIds()));
        }
    }

    @Procedure(name = "spectral.sparsify.stats", mode = Mode.READ)
    @Description("Sparsifies a graph and returns the result's size and measured epsilon, without writing it.")
    public Stream<MeasuredSummary> stats(@Name("config") Map<String, Object> map) {
        ConfigReader reader = new ConfigReader(map, READ_KEYS);
        SparsifyConfig config = SparsifyConfig.read(reader);
        try (Call call = new Call(this, "spectral.sparsify.stats", config.run())) {
            Projection input = read(call, config);
            Sparsifier result = sparsify(call, input, config);
            return Stream.of(new MeasuredSummary(call.facts(input, reader), result));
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
            GraphWriter.requireWritable(kernel(), output);
            Projection input = read(call, config);
            Sparsifier result = sparsify(call, input, config);
            long writeMillis = call.write(output, result.graph(), input.nodeIds());
            return Stream.of(new MeasuredSummary.Written(call.facts(input, reader), result, writeMillis));
        }
    }

    @Procedure(name = "spectral.sparsify.estimate", mode = Mode.READ)
    @Description("Estimates the memory that sparsifying would take, from the store's counts and with no scan.")
    public Stream<EstimateRow> estimate(@Name("config") Map<String, Object> map) {
        SparsifyConfig config = SparsifyConfig.read(new ConfigReader(map, WRITE_KEYS));
        GraphSource.Size size;
        try (Call call = new Call(this, "spectral.sparsify.estimate", config.run())) {
            size = call.size(source(config.graph()));
        }
        long nodes = size.nodes();
        long relationships = size.relationships();
        MemoryEstimate estimate = estimateFor(config, nodes, relationships);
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

    private static Projection read(Call call, SparsifyConfig config) {
        return call.read(
                config.graph(),
                (nodes, relationships) ->
                        estimateFor(config, nodes, relationships).offHeapLow());
    }

    private static MemoryEstimate estimateFor(SparsifyConfig config, long nodes, long relationships) {
        int threads = Workers.threadsFor(config.run().concurrency());
        return config.method().estimate(nodes, relationships, config.options().goal(), threads);
    }

    private static Sparsifier sparsify(Call call, Projection input, SparsifyConfig config) {
        return call.compute(job -> {
            Sparsifier result = config.method().sparsify(job, input.graph(), config.options());
            result.graph().requireExpressibleWeights(job);
            return result;
        });
    }

    private EdgeRow edgeRow(Graph graph, long edge, long[] nodeIds) {
        long source = nodeIds[graph.source(edge)];
        long target = nodeIds[graph.targets().get(edge)];
        double weight = graph.trueWeight(graph.weights().get(edge));
        return new EdgeRow(internal().newNodeEntity(source), internal().newNodeEntity(target), weight, source, target);
    }
}
