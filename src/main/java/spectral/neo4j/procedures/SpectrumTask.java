package spectral.neo4j.procedures;

import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.analysis.LargeComponents;
import spectral.analysis.Spectrum;
import spectral.graph.InputException;
import spectral.neo4j.call.Call;
import spectral.neo4j.call.CallOutput;
import spectral.neo4j.call.NodeAnalysis;
import spectral.neo4j.call.NodeMutation;
import spectral.neo4j.config.AnalysisConfig;
import spectral.neo4j.config.ConfigReader;
import spectral.neo4j.config.GraphNeeds;

/**
 * The keys and the computing of {@code spectral.fiedler} and {@code spectral.embedding}.
 *
 * @param asLists whether a node's value is the list of its entries, and not the first alone
 */
record SpectrumTask(Spectrum.Options options, boolean asLists) implements NodeAnalysis.Task<Spectrum> {
    // An iteration's work grows with the square and then the cube of the dimension.
    static final int MOST_DIMENSIONS = 128;

    static final NodeAnalysis<Spectrum> FIEDLER =
            analysis("spectral.fiedler", config -> new SpectrumTask(readOptions(config, 1, false, 1e-8), false));
    static final NodeAnalysis<Spectrum> EMBEDDING =
            analysis("spectral.embedding", SpectrumTask::readEmbedding, "embeddingDimension");

    /** One that takes the keys of {@link #readOptions}, and its own. */
    static <T> NodeAnalysis<T> analysis(
            String name, Function<AnalysisConfig, NodeAnalysis.Task<T>> readTask, String... ownKeys) {
        return new NodeAnalysis<>(
                name,
                GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS),
                Stream.concat(Stream.of("normalized", "tolerance", "maxIterations"), Stream.of(ownKeys))
                        .toList(),
                readTask);
    }

    static Spectrum.Options readOptions(AnalysisConfig config, int count, boolean normalized, double tolerance) {
        return new Spectrum.Options(
                count,
                config.reader().flag("normalized", normalized),
                config.fraction("tolerance", tolerance),
                config.maxIterations(3000),
                config.run().seed());
    }

    static LargeComponents components(Call call, int parts) {
        return call.compute(job -> LargeComponents.of(job, call.operator(), parts));
    }

    static Spectrum spectrum(Call call, LargeComponents components, Spectrum.Options options) {
        if (components.count() > 1) {
            // The lowest so far, beside what one component's iteration takes.
            call.heap().keep((long) Double.BYTES * options.count() * call.nodeCount());
        }
        return call.factoring()
                .ifKept((job, kept) ->
                        Spectrum.of(job, call.operator(), components, kept, options, call.heap()::claimUpTo));
    }

    static @Nullable Double value(Spectrum spectrum, int node) {
        return spectrum.members()[node] ? spectrum.vectors().get(0)[node] : null;
    }

    static double @Nullable [] point(Spectrum spectrum, int node) {
        return spectrum.members()[node]
                ? spectrum.vectors().stream()
                        .mapToDouble(vector -> vector[node])
                        .toArray()
                : null;
    }

    /** A graph with no edges has no eigenvectors, so the dimension comes from the keys. */
    static CallOutput.Written mutate(NodeMutation property, Call call, Spectrum spectrum) {
        return property.addVectors(
                call, readEmbedding(property.config()).options.count(), node -> point(spectrum, node));
    }

    @Override
    public Spectrum run(Call call) {
        return spectrum(call, components(call, asLists ? options.count() + 1 : 1), options);
    }

    @Override
    public void requireUsable(Spectrum spectrum) {
        AnalysisConfig.requireConverged(spectrum.convergence(), options.maxIterations());
    }

    @Override
    public NodeAnalysis.Output<Spectrum> storedOutput(AnalysisConfig config) {
        String property = config.writeProperty();
        return (call, spectrum) -> call.output()
                .writeToNodes(
                        property, node -> CallOutput.storable(asLists ? point(spectrum, node) : value(spectrum, node)));
    }

    private static SpectrumTask readEmbedding(AnalysisConfig config) {
        Long dimensions = config.reader().integer("embeddingDimension", 1);
        if (dimensions == null) {
            throw ConfigReader.missing("embeddingDimension", "how many eigenvectors make up each node's embedding");
        }
        if (dimensions > MOST_DIMENSIONS) {
            throw new InputException("`embeddingDimension` is " + dimensions + ", but must be from 1 to "
                    + MOST_DIMENSIONS + ", and less than the number of nodes.");
        }
        return new SpectrumTask(readOptions(config, dimensions.intValue(), true, 1e-7), true);
    }
}
