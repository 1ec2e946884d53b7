package spectral.neo4j.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Pairs;
import spectral.linalg.Kernels;
import spectral.memory.DoubleArray;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.Call.Located;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.GraphNeeds.Ability;
import spectral.neo4j.config.NodeReference;
import spectral.neo4j.store.GraphTokens;
import spectral.resistance.EdgeResistances;
import spectral.resistance.PairResistances;

/** {@code spectral.resistance.*}. */
public final class ResistanceProcedures extends ProcedureContext {
    private static final GraphNeeds OF_EDGES = GraphNeeds.of(Ability.EDGES, Ability.POSITIVE_WEIGHTS);
    private static final List<String> EDGE_KEYS = List.of("epsilon");
    private static final long HEAP_BYTES_PER_PAIR = 300;
    private static final int SOLVES_FOR_ALL_EDGES = 32;

    /** The resistance between two nodes. */
    public record PairRow(
            @Nullable Node source, @Nullable Node target, double resistance, long sourceNodeId, long targetNodeId) {}

    /** The resistance across an edge. */
    public record EdgeRow(
            @Nullable Node source,
            @Nullable Node target,
            double weight,
            double resistance,
            double leverage,
            long sourceNodeId,
            long targetNodeId) {}

    /** The summary after writing. */
    public static final class WrittenSummary extends Summary {
        public final long writeMillis;
        public final long propertiesWritten;

        WrittenSummary(SummaryFigures figures, CallOutput.Written written) {
            super(figures);
            writeMillis = written.millis();
            propertiesWritten = written.count();
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.resistance.pairs", mode = Mode.READ)
    @Description("Returns the effective resistance between each pair of nodes: low where many short paths join them.")
    public Stream<PairRow> pairs(@Name("pairs") List<Object> given, @Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, GraphNeeds.of(Ability.POSITIVE_WEIGHTS), List.of("tolerance"));
        double tolerance = config.fraction("tolerance", 1e-8);
        List<NodeReference.Pair> pairs = NodeReference.pairs(given);
        try (Call call = Call.reading(context(), "spectral.resistance.pairs", config)) {
            // A thread takes eight pairs at a time.
            long perThread = EdgeResistances.HEAP_BYTES_PER_NODE_AND_THREAD
                    * call.graph().nodeCount();
            boolean oneBlock = pairs.size() <= Kernels.WIDTH;
            call.claimHeap(HEAP_BYTES_PER_PAIR * pairs.size(), oneBlock ? 0 : perThread);
            List<Located> sources =
                    pairs.stream().map(pair -> call.locate(pair.source())).toList();
            List<Located> targets =
                    pairs.stream().map(pair -> call.locate(pair.target())).toList();
            // A pair that needs no solve is given as node 0 with itself, which costs nothing.
            IntToLongFunction ends = index -> inGraph(sources.get(index), targets.get(index));
            DoubleArray solved = IntStream.range(0, pairs.size()).allMatch(index -> ends.applyAsLong(index) < 0)
                    ? null
                    : call.factoring()
                            .forSolves(
                                    pairs.size(),
                                    (job, preconditioner) -> PairResistances.of(
                                            job,
                                            call.graph(),
                                            preconditioner,
                                            pairs.size(),
                                            index -> Math.max(0, ends.applyAsLong((int) index)),
                                            tolerance));
            return call.stream(pairs.size(), index -> {
                Located source = sources.get((int) index);
                Located target = targets.get((int) index);
                double outside = source.id() == target.id() ? 0 : Double.POSITIVE_INFINITY;
                double resistance = solved == null || inGraph(source, target) < 0 ? outside : solved.get(index);
                return new PairRow(
                        call.nodes().find(source.id()),
                        call.nodes().find(target.id()),
                        resistance,
                        source.id(),
                        target.id());
            });
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.resistance.stream", mode = Mode.READ)
    @Description("Returns each edge's effective resistance and leverage: 1 for a bridge, near 0 for an edge that has"
            + " many detours.")
    public Stream<EdgeRow> stream(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, OF_EDGES, EDGE_KEYS);
        double epsilon = config.fraction("epsilon", 0.2);
        try (Call call = Call.reading(context(), "spectral.resistance.stream", config)) {
            Graph graph = call.graph();
            DoubleArray resistances = ofAllEdges(call, epsilon, config.run().seed());
            return call.rowPerEdge((edge, source, target) -> {
                double weight = graph.trueWeight(graph.weights().get(edge));
                return new EdgeRow(
                        call.node(source),
                        call.node(target),
                        weight,
                        resistances.get(edge),
                        Math.min(1, weight * resistances.get(edge)),
                        call.nodeId(source),
                        call.nodeId(target));
            });
        }
    }

    @NotThreadSafe
    @Procedure(name = "spectral.resistance.write", mode = Mode.WRITE)
    @Description("Writes the effective resistance between its ends to each relationship of the graph, as a property.")
    public Stream<WrittenSummary> write(@Name("config") Map<String, Object> map) {
        AnalysisConfig config = AnalysisConfig.read(map, OF_EDGES, EDGE_KEYS, AnalysisConfig.WRITE_PROPERTY);
        double epsilon = config.fraction("epsilon", 0.2);
        String property = config.writeProperty(Stream.concat(
                        Stream.ofNullable(config.graph().selection().weightProperty()),
                        config.graph().selection().filter().properties().stream())
                .toArray(String[]::new));
        if (!(context().source(config.graph()) instanceof GraphTokens tokens)) {
            throw new InputException("spectral.resistance.write sets a property on stored relationships, but this graph"
                    + " is read from memory. Give `relationshipTypes` alone, or use spectral.resistance.stream.");
        }
        try (Call call = Call.reading(context(), "spectral.resistance.write", config)) {
            DoubleArray resistances = ofAllEdges(call, epsilon, config.run().seed());
            return Stream.of(new WrittenSummary(
                    call.figures(config.reader()),
                    call.output()
                            .write(
                                    property,
                                    writer -> writer.toRelationships(
                                            tokens, call.graph(), call.input().nodeIds(), resistances::get))));
        }
    }

    /** The pair's node numbers, or −1 unless they are two nodes of the graph. */
    private static long inGraph(Located source, Located target) {
        return source.number() == Call.OUTSIDE || target.number() == Call.OUTSIDE || source.id() == target.id()
                ? -1
                : Pairs.of(source.number(), target.number());
    }

    private static DoubleArray ofAllEdges(Call call, double epsilon, long seed) {
        call.claimHeapPerNode(0, EdgeResistances.HEAP_BYTES_PER_NODE_AND_THREAD);
        return call.factoring()
                .forSolves(
                        SOLVES_FOR_ALL_EDGES,
                        (job, preconditioner) -> EdgeResistances.of(job, call.graph(), preconditioner, epsilon, seed));
    }
}
