package spectral.neo4j.procedures;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.memory.DoubleArray;
import spectral.memory.OverBudgetException;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.MemoryNeed;
import spectral.neo4j.call.SummaryFigures;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.GraphNeeds;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.SparsifyMethod;
import spectral.neo4j.maintain.PublishedSparsifier;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.GraphWriter;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.SplitNodes;
import spectral.neo4j.store.StreamedGraph;
import spectral.operator.Shape;
import spectral.operator.WithNeighbourhoods;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.StreamingSparsifier;
import spectral.sparsify.StrongestTies;

/**
 * What every mode of {@code spectral.sparsify} computes: what was read, and its sparsifier.
 *
 * @param graph null if it was streamed
 * @param ids the id of each of the sparsifier's nodes
 * @param edges the sparsifier's, each as its relationship is to run
 */
record Sparsified(
        @Nullable WithNeighbourhoods graph, Shape shape, long[] ids, Sparsifier result, GraphWriter.Content edges) {
    // Its own copy, and its place in two samples and a factor.
    private static final int BYTES_PER_TIE = 260;

    /** {@code inputCheck} runs as soon as the input's nodes are known. */
    static Sparsified of(Call call, GraphSource source, SparsifyConfig config, Consumer<long[]> inputCheck) {
        if (config.topK() > 0 && source instanceof PublishedSparsifier) {
            throw new InputException(
                    "`topK` would rank the edges of a maintained sparsifier, which are a random sample. Add `full: true`, for one that was started with `method: 'resistance'`, or read the store.");
        }
        GraphKind kind = kindOf(source, config);
        MemoryNeed need = (nodes, relationships) ->
                estimate(kind, config, nodes, relationships).offHeapLow();
        if (config.method() == SparsifyMethod.STREAMING) {
            Sparsified streamed = stream(call, source, config, need);
            inputCheck.accept(streamed.ids);
            return streamed;
        }
        ProjectedGraph input = withAdvice(
                kind, "", () -> call.read(List.of(source), config.graph(), need).get(0));
        inputCheck.accept(config.graph().directed() ? SplitNodes.nodeIds(input.nodeIds()) : input.nodeIds());
        String smaller = config.options().goal() instanceof Goal.Epsilon
                ? "A higher `epsilon` needs less. "
                : "A lower `maxRelationships` needs less. ";
        return withAdvice(
                kind,
                smaller,
                () -> call.compute(job -> {
                    WithNeighbourhoods graph = input.operator();
                    Sparsifier result = sparsify(job, graph, config);
                    result.graph().requireExpressibleWeights(job);
                    return of(
                            job,
                            config,
                            input,
                            graph,
                            graph.shape(job),
                            new Sparsifier(graph.forOutput(job, result.graph()), result.measurement()));
                }));
    }

    static Sparsified of(Call call, GraphSource source, SparsifyConfig config) {
        return of(call, source, config, input -> {});
    }

    static GraphKind kindOf(GraphSource source, SparsifyConfig config) {
        return GraphKind.of(source.asRead(config.graph()));
    }

    static MemoryEstimate estimate(GraphKind kind, SparsifyConfig config, long nodes, long relationships) {
        MemoryEstimate estimate = kind.estimate(
                config.method(),
                nodes,
                relationships,
                config.options().goal(),
                Workers.threadsFor(config.run().concurrency()));
        double ties = Math.min(
                (kind == GraphKind.DIRECTED ? 2.0 : 1.0) * nodes * Math.min(nodes, config.topK()),
                kind.meets(GraphNeeds.of(GraphNeeds.Ability.EDGES)) ? relationships : Double.MAX_VALUE);
        long forTies = config.topK() == 0 ? 0 : (long) (BYTES_PER_TIE * ties) + Graph.BYTES_PER_EDGE * relationships;
        // Counts do not tell how much a filter lets through.
        return new MemoryEstimate(
                config.graph().selection().filter().isEmpty() ? estimate.offHeapLow() : 0,
                estimate.offHeapHigh() + forTies,
                estimate.heap());
    }

    /** The true weight that each of the sparsifier's edges has in the graph, with its sign; null if that is not known. */
    @Nullable
    LongToDoubleFunction originalWeights(Call call) {
        if (graph == null) {
            return null;
        }
        DoubleArray weights = call.compute(job -> StrongestTies.weightsIn(job, graph, result.graph()));
        return edge -> Math.copySign(
                Math.scalb(weights.get(edge), graph.unitExponent()),
                result.graph().weights().get(edge));
    }

    SummaryFigures figures(Call call, ConfigReader config) {
        return call.figures(shape, config);
    }

    private static Sparsified of(
            Job job,
            SparsifyConfig config,
            ProjectedGraph input,
            @Nullable WithNeighbourhoods graph,
            Shape shape,
            Sparsifier result) {
        GraphWriter.Content edges = GraphWriter.Content.of(result.graph());
        return config.graph().directed()
                ? new Sparsified(
                        graph,
                        SplitNodes.rejoined(job, input, shape),
                        SplitNodes.nodeIds(input.nodeIds()),
                        result,
                        SplitNodes.oriented(edges, input.nodeIds()))
                : new Sparsified(graph, shape, input.operatorIds(), result, edges);
    }

    private static Sparsifier sparsify(Job job, WithNeighbourhoods graph, SparsifyConfig config) {
        try {
            boolean hopeless = config.topKIsOptional() && graph.nodeCount() > 2 * VirtualGraph.MOST_EDGES;
            Sparsifier withTies = config.topK() == 0 || hopeless
                    ? null
                    : ResistanceSparsifier.keepingStrongest(job, graph, config.topK(), config.options());
            if (withTies != null
                    && (!config.topKIsOptional() || withTies.graph().edgeCount() <= VirtualGraph.MOST_EDGES)) {
                return withTies;
            }
        } catch (InputException refused) {
            if (!config.topKIsOptional() || refused.parameter() != InputException.Parameter.EDGE_LIMIT) {
                throw refused;
            }
        }
        return config.method().sparsify(job, graph, config.options());
    }

    private static <T> T withAdvice(GraphKind kind, String advice, Supplier<T> step) {
        try {
            return step.get();
        } catch (OverBudgetException tooLarge) {
            String streaming = kind.meets(SparsifyMethod.STREAMING.needs())
                    ? "With `method: 'streaming'` the graph is never held, and memory is set by the nodes; `spectral.sparsify.estimate` says how much."
                    : "";
            throw new OverBudgetException(tooLarge, (advice + streaming).strip());
        }
    }

    private static Sparsified stream(Call call, GraphSource source, SparsifyConfig config, MemoryNeed need) {
        StreamedGraph edges = call.openStream(source, config.graph(), need);
        Sparsifier result =
                call.sampleWhileReading(edges, job -> StreamingSparsifier.sparsify(job, edges, config.options()));
        Graph kept = result.graph();
        kept.requireExpressibleWeights(call.job());
        // A sparsifier has its graph's nodes and components.
        return of(
                call.job(),
                config,
                call.input(),
                null,
                Shape.of(kept.degrees(), Components.of(call.job(), kept), edges.edgeCount()),
                result);
    }
}
