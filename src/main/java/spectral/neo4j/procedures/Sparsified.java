package spectral.neo4j.procedures;

import java.util.List;
import java.util.function.Consumer;
import spectral.cooccurrence.Cooccurrence;
import spectral.graph.GraphBuilder;
import spectral.graph.Job;
import spectral.graph.SignedGraph;
import spectral.graph.Workers;
import spectral.memory.OverBudgetException;
import spectral.neo4j.config.SparsifyConfig;
import spectral.neo4j.config.SparsifyMethod;
import spectral.neo4j.store.GraphSource;
import spectral.neo4j.store.Projection;
import spectral.neo4j.store.StreamedGraph;
import spectral.sparsify.Goal;
import spectral.sparsify.MemoryEstimate;
import spectral.sparsify.Sparsifier;
import spectral.sparsify.StreamingSparsifier;
import spectral.sparsify.UnlistedSparsifier;

/** What every mode of {@code spectral.sparsify} computes: the input as it was read, and its sparsifier. */
record Sparsified(Projection input, Sparsifier result) {
    private static final String STREAMING_ADVICE = "With `method: 'streaming'` the graph is never held, and memory is"
            + " set by the nodes; `spectral.sparsify.estimate` says how much.";

    /** {@code inputCheck} runs as soon as the input's nodes are known. */
    static Sparsified of(Call call, GraphSource source, SparsifyConfig config, Consumer<Projection> inputCheck) {
        Call.Need need =
                (nodes, relationships) -> estimate(config, nodes, relationships).offHeapLow();
        if (config.method() == SparsifyMethod.STREAMING) {
            Sparsified streamed =
                    stream(call, call.openStream(source, config.graph().aggregation(), need), config);
            inputCheck.accept(streamed.input);
            return streamed;
        }
        try {
            Projection input = call.read(List.of(source), config.graph(), need).get(0);
            inputCheck.accept(input);
            return new Sparsified(input, call.compute(job -> {
                Sparsifier result = sparsify(job, input, config);
                result.graph().requireExpressibleWeights(job);
                return input.signed() == null
                        ? result
                        : new Sparsifier(new SignedGraph(result.graph()).withSigns(job), result.measurement());
            }));
        } catch (OverBudgetException tooLarge) {
            throw config.graph().cooccurrence() == null && !config.graph().signed()
                    ? new OverBudgetException(tooLarge, STREAMING_ADVICE)
                    : tooLarge;
        }
    }

    static Sparsified of(Call call, GraphSource source, SparsifyConfig config) {
        return of(call, source, config, input -> {});
    }

    static MemoryEstimate estimate(SparsifyConfig config, long nodes, long relationships) {
        int threads = Workers.threadsFor(config.run().concurrency());
        Goal goal = config.options().goal();
        if (config.graph().signed()) {
            // The cover, and its leading copies beside it.
            Goal ofCover = goal instanceof Goal.MaxEdges size
                    ? new Goal.MaxEdges(2 * Math.min(size.edges(), relationships))
                    : goal;
            MemoryEstimate cover = config.method().estimate(2 * nodes, 2 * relationships, ofCover, threads);
            return new MemoryEstimate(
                    cover.offHeapLow(),
                    cover.offHeapHigh() + GraphBuilder.PEAK_BYTES_PER_EDGE * relationships,
                    cover.heap());
        }
        return config.graph().cooccurrence() == null
                ? config.method().estimate(nodes, relationships, goal, threads)
                : UnlistedSparsifier.estimate(nodes, relationships, goal, threads);
    }

    private static Sparsifier sparsify(Job job, Projection input, SparsifyConfig config) {
        Cooccurrence implied = input.cooccurrence();
        SignedGraph signed = input.signed();
        if (implied != null) {
            return UnlistedSparsifier.sparsify(job, implied, config.options());
        }
        return signed == null
                ? config.method().sparsify(job, input.graph(), config.options())
                : config.method().sparsify(job, signed, config.options());
    }

    private static Sparsified stream(Call call, StreamedGraph edges, SparsifyConfig config) {
        return call.computeWhileReading(edges, job -> {
            try (Job scratch = job.scope()) {
                Sparsifier result = StreamingSparsifier.sparsify(scratch, edges, config.options());
                result.graph().requireExpressibleWeights(job);
                Projection input = edges.standIn(job, result.graph());
                return new Sparsified(input, new Sparsifier(input.graph(), result.measurement()));
            }
        });
    }
}
