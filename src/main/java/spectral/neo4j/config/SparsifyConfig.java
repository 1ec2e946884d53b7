package spectral.neo4j.config;

import java.util.List;
import spectral.graph.InputException;
import spectral.sparsify.Goal;
import spectral.sparsify.SparsifyOptions;

/** The keys of {@code spectral.sparsify.*}. */
public record SparsifyConfig(GraphConfig graph, RunConfig run, SparsifyMethod method, SparsifyOptions options) {
    public static final List<String> KEYS =
            List.of("epsilon", "maxRelationships", "method", "certify", "cooccurrence", "similarity", "signed");

    public static SparsifyConfig read(ConfigReader config) {
        GraphConfig graph = GraphConfig.read(config);
        RunConfig run = RunConfig.read(config);
        SparsifyMethod method = config.choice(
                "method", List.of(SparsifyMethod.values()), SparsifyMethod::spelling, SparsifyMethod.RESISTANCE);
        if (graph.cooccurrence() != null && method != SparsifyMethod.RESISTANCE) {
            throw new InputException(
                    "`method` is '" + method.spelling()
                            + "', which would need every pair of a `cooccurrence` graph. Remove `method`: the default never builds them.");
        }
        if (graph.signed() && !method.takesSigns()) {
            throw new InputException("The method '" + method.spelling()
                    + "' cannot honour `signed`. Use 'resistance', 'sketch' or 'heavyHitters'.");
        }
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
