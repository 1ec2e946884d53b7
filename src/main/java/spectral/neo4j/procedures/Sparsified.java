package spectral.neo4j.procedures;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.graph.Workers;
import spectral.memory.OverBudgetException;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphKind;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.SparsifyMethod;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.ProjectedGraph;
import spectral.neo4j.store.Scan;
import spectral.neo4j.store.StreamedGraph;
import spectral.operator.GraphOperator;
import spectral.operator.Shape;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.StreamingSparsifier;

/**
 * What every mode of {@code spectral.sparsify} computes: what was read, and its sparsifier.
 *
 * @param ids the id of each of the sparsifier's nodes
 */
record Sparsified(Scan scan, Shape shape, long[] ids, Sparsifier result) {
    /** {@code inputCheck} runs as soon as the input's nodes are known. */
    static Sparsified of(Call call, GraphSource source, SparsifyConfig config, Consumer<Scan> inputCheck) {
        Call.Need need =
                (nodes, relationships) -> estimate(config, nodes, relationships).offHeapLow();
        if (config.method() == SparsifyMethod.STREAMING) {
            Sparsified streamed =
                    stream(call, call.openStream(source, config.graph().aggregation(), need), config);
            inputCheck.accept(streamed.scan);
            return streamed;
        }
        ProjectedGraph input = withAdvice(
                config,
                "",
                () -> call.read(List.of(source), config.graph(), need).get(0));
        inputCheck.accept(input.scan());
        String smaller = config.options().goal() instanceof Goal.Epsilon
                ? "A higher `epsilon` needs less. "
                : "A lower `maxRelationships` needs less. ";
        return withAdvice(
                config,
                smaller,
                () -> call.compute(job -> {
                    GraphOperator graph = input.operator();
                    Sparsifier result = config.method().sparsify(job, graph, config.options());
                    result.graph().requireExpressibleWeights(job);
                    return new Sparsified(
                            input.scan(),
                            graph.shape(job),
                            input.operatorIds(),
                            new Sparsifier(graph.forOutput(job, result.graph()), result.measurement()));
                }));
    }

    static Sparsified of(Call call, GraphSource source, SparsifyConfig config) {
        return of(call, source, config, input -> {});
    }

    static MemoryEstimate estimate(SparsifyConfig config, long nodes, long relationships) {
        return GraphKind.of(config.graph())
                .estimate(
                        config.method(),
                        nodes,
                        relationships,
                        config.options().goal(),
                        Workers.threadsFor(config.run().concurrency()));
    }

    Summary.Facts facts(Call call, ConfigReader config) {
        return call.facts(scan, shape, config);
    }

    private static <T> T withAdvice(SparsifyConfig config, String advice, Supplier<T> step) {
        try {
            return step.get();
        } catch (OverBudgetException tooLarge) {
            String streaming = GraphKind.of(config.graph()).meets(SparsifyMethod.STREAMING.needs())
                    ? "With `method: 'streaming'` the graph is never held, and memory is set by the nodes; `spectral.sparsify.estimate` says how much."
                    : "";
            throw new OverBudgetException(tooLarge, (advice + streaming).strip());
        }
    }

    private static Sparsified stream(Call call, StreamedGraph edges, SparsifyConfig config) {
        return call.computeWhileReading(edges, job -> {
            try (Job scratch = job.scope()) {
                Sparsifier result = StreamingSparsifier.sparsify(scratch, edges, config.options());
                result.graph().requireExpressibleWeights(job);
                Scan scan = edges.scan();
                Graph kept = edges.renumbered(job, result.graph(), scan);
                // A sparsifier has its graph's nodes and components.
                Shape shape = Shape.of(kept.degrees(), Components.of(job, kept), edges.edgeCount());
                return new Sparsified(scan, shape, scan.nodeIds(), new Sparsifier(kept, result.measurement()));
            }
        });
    }
}
