package spectral.neo4j.config;

import java.util.List;
import java.util.stream.Stream;
import spectral.graph.InputException;
import spectral.sparsify.Goal;
import spectral.sparsify.SparsifyOptions;

/** The keys of {@code spectral.sparsify.*}. */
public record SparsifyConfig(GraphConfig graph, RunConfig run, SparsifyMethod method, SparsifyOptions options) {
    public static final List<String> KEYS = Stream.concat(
                    Stream.of("epsilon", "maxRelationships", "method", "certify"), GraphKind.KEYS.stream())
            .toList();

    public static SparsifyConfig read(ConfigReader config) {

        RunConfig run = RunConfig.read(config);
        SparsifyMethod method = config.choice(
                "method", List.of(SparsifyMethod.values()), SparsifyMethod::spelling, SparsifyMethod.RESISTANCE);
        GraphConfig graph = GraphConfig.read(config, method.needs());
        return new SparsifyConfig(
                graph,
                run,
                method,
                new SparsifyOptions(
                        readGoal(config), config.flag("certify", method != SparsifyMethod.STREAMING), run.seed()));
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
