package spectral.neo4j.config;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.linalg.Convergence;

/** The keys of the resistance, solve and spectrum procedures: the shared ones at once, and the rest on demand. */
public record AnalysisConfig(ConfigReader reader, GraphConfig graph, RunConfig run) {
    public static final String WRITE_PROPERTY = "writeProperty";

    /** {@code keys} are the procedure's own. */
    public static AnalysisConfig read(
            @Nullable Map<String, Object> map, GraphNeeds needs, List<String> keys, String... moreKeys) {
        ConfigReader reader = new ConfigReader(
                map, List.of(GraphConfig.KEYS, GraphKind.KEYS, RunConfig.KEYS, keys, Arrays.asList(moreKeys)));
        if (Arrays.asList(moreKeys).contains(MutateConfig.PROPERTY)) {
            MutateConfig.requireGraphName(reader);
        }
        return new AnalysisConfig(reader, GraphConfig.read(reader, needs), RunConfig.read(reader));
    }

    public double fraction(String key, double fallback) {
        return reader.number(key, "a number above 0 and below 1", value -> value > 0 && value < 1, fallback);
    }

    public double dampingFactor(double fallback) {
        return reader.number(
                "dampingFactor", "a number of at least 0 and below 1", value -> value >= 0 && value < 1, fallback);
    }

    public int maxIterations(int fallback) {
        return (int) Math.min(Integer.MAX_VALUE, reader.integer("maxIterations", 1, fallback));
    }

    public String requiredName(String key, String meaning) {
        String name = reader.name(key);
        if (name == null) {
            throw ConfigReader.missing(key, meaning);
        }
        return name;
    }

    /** Refuses a property that the call also reads. */
    public String writeProperty(@Nullable String... inputs) {
        String property = requiredName(WRITE_PROPERTY, "the property that the result is written to");
        if (Arrays.asList(inputs).contains(property)) {
            throw new InputException("`writeProperty` is '" + property
                    + "', which is an input of this call, and the input is never changed. Choose another property.");
        }
        return property;
    }

    public static void requireConverged(Convergence convergence, int maxIterations) {
        if (!convergence.converged()) {
            String cure = convergence.iterations() < maxIterations
                    ? "Rounding allows no less, so raise `tolerance`."
                    : "Raise `maxIterations` or `tolerance`.";
            throw new InputException("The iteration did not converge: the residual is " + convergence.residual()
                    + " after " + convergence.iterations() + " iterations. " + cure);
        }
    }
}
