package spectral.neo4j.config;

import java.util.List;
import java.util.stream.Stream;
import spectral.graph.InputException;

/** The keys of {@code spectral.spanner.*}. */
public record SpannerConfig(GraphConfig graph, RunConfig run, long stretch) {
    public static final List<String> KEYS =
            Stream.concat(Stream.of("stretch"), GraphKind.KEYS.stream()).toList();

    public static SpannerConfig read(ConfigReader config) {
        long stretch = config.integer("stretch", 1, 3);
        if (stretch % 2 == 0) {
            throw new InputException("`stretch` is " + stretch + ", but must be an odd integer of at least 1, such as "
                    + (stretch - 1) + ".");
        }
        return new SpannerConfig(GraphConfig.readLengths(config), RunConfig.read(config), stretch);
    }
}
