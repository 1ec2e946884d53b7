package spectral.neo4j.config;

import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.InputException;

/** Where a resulting graph is written, and whether it may replace what is there. */
public record WriteConfig(String type, String property, boolean replace) {
    public static final List<String> KEYS = List.of("writeRelationshipType", "writeProperty", "replace");

    static final String DEFAULT_PROPERTY = "weight";

    public static WriteConfig read(ConfigReader config, GraphConfig input) {
        String type = config.name("writeRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("writeRelationshipType", "the type that the result is written as");
        }
        if (input.types().contains(type)) {
            throw new InputException("`writeRelationshipType` is '" + type
                    + "', which is an input type, and the input is never changed. Choose another type.");
        }
        return new WriteConfig(type, config.name("writeProperty", DEFAULT_PROPERTY), config.flag("replace", false));
    }

    /** What was written, as a graph to read. */
    public GraphConfig asGraph() {
        return new GraphConfig(List.of(type), List.of(), property, null, Aggregation.SUM, null);
    }
}
