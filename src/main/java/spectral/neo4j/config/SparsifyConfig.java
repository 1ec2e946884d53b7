package spectral.neo4j.config;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.sparsify.Goal;
import spectral.sparsify.SparsifyOptions;

/** The keys of {@code spectral.sparsify.*}. A {@code topK} of 0 is none, and an optional one is given up if it does not fit. */
public record SparsifyConfig(
        GraphConfig graph,
        RunConfig run,
        SparsifyMethod method,
        SparsifyOptions options,
        long topK,
        boolean topKIsOptional) {
    public static final String ORIGINAL_WEIGHT = "originalWeightProperty";

    public static final List<String> KEYS = Stream.concat(
                    Stream.of("epsilon", "maxRelationships", "method", "certify", "topK"), GraphKind.KEYS.stream())
            .toList();

    public static SparsifyConfig read(ConfigReader config) {
        return read(config, 1);
    }

    public static SparsifyConfig read(ConfigReader config, int leastTopK) {

        RunConfig run = RunConfig.read(config);
        SparsifyMethod method = config.choice(
                "method", List.of(SparsifyMethod.values()), SparsifyMethod::spelling, SparsifyMethod.RESISTANCE);
        GraphConfig graph = GraphConfig.read(config, method.needs().preferring(GraphNeeds.Maintained.SAMPLE_IF_ANY));
        Long topK = config.integer("topK", leastTopK);
        if (topK != null && topK > 0 && method != SparsifyMethod.RESISTANCE) {
            throw new InputException(
                    "The method '" + method.spelling() + "' cannot honour `topK`. Use 'resistance', the default.");
        }
        if (topK != null && topK > 0 && graph.signed()) {
            throw new InputException(
                    "`topK` does not go with `signed`. Store the weights' abs() and give that property, or remove `topK`.");
        }

        return new SparsifyConfig(
                graph,
                run,
                method,
                new SparsifyOptions(
                        readGoal(config), config.flag("certify", method != SparsifyMethod.STREAMING), run.seed()),
                topK == null ? 0 : topK,
                false);
    }

    /** For a picture, which should show each node's heaviest tie where the method can keep it. */
    public SparsifyConfig withHeaviestTies() {
        return method == SparsifyMethod.RESISTANCE && !graph.signed()
                ? new SparsifyConfig(graph, run, method, options, 1, true)
                : this;
    }

    /** The property for each kept edge's weight in the graph, if one is wanted. */
    public @Nullable String readOriginalWeightProperty(ConfigReader config, WriteConfig output) {
        String property = config.name(ORIGINAL_WEIGHT);
        if (output.property().equals(property)) {
            throw new InputException("`originalWeightProperty` is '" + property
                    + "', which is the `writeProperty` too. Choose another name for one of them.");
        }
        if (property != null && method == SparsifyMethod.STREAMING) {
            throw new InputException(
                    "The method 'streaming' does not keep the graph, so it cannot honour `originalWeightProperty`. Use 'resistance', the default.");
        }
        return property;
    }

    private static Goal readGoal(ConfigReader config) {
        Long edges = config.integer("maxRelationships", 0);
        if (edges == null) {
            return new Goal.Epsilon(readEpsilon(config));
        }
        if (config.has("epsilon")) {
            throw new InputException("`epsilon` and `maxRelationships` are two ways to set the size. Give only one.");
        }
        return new Goal.MaxEdges(edges);
    }

    static double readEpsilon(ConfigReader config) {
        return config.number("epsilon", "a number above 0 and below 1", value -> value > 0 && value < 1, 0.5);
    }
}
