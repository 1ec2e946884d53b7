package spectral.neo4j.config;

import java.util.List;
import spectral.graph.Aggregation;
import spectral.graph.InputException;

/** Where a resulting graph is written, and whether it may replace what is there. */
public record WriteConfig(String type, String property, boolean replace) {
    public static final List<String> KEYS = List.of("writeRelationshipType", "writeProperty", "replace");

    static final String DEFAULT_PROPERTY = "weight";

    public static WriteConfig read(ConfigReader config, GraphConfig input) {
        return read(config, input, DEFAULT_PROPERTY);
    }

    public static WriteConfig read(ConfigReader config, GraphConfig input, String defaultProperty) {
        String type = config.name("writeRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("writeRelationshipType", "the type that the result is written as");
        }
        if (input.selection().types().contains(type)) {
            throw new InputException("`writeRelationshipType` is '" + type
                    + "', which is an input type, and the input is never changed. Choose another type.");
        }
        return new WriteConfig(type, config.name("writeProperty", defaultProperty), config.flag("replace", false));
    }

    /** For a new output. One that an earlier release stored keeps its name. */
    public void requirePlainType() {
        requirePlain("writeRelationshipType", type);
    }

    /** Cypher's punctuation would become part of the name, and the type could then be matched only in backticks. */
    static void requirePlain(String key, String type) {
        if (type.equals(GraphSelection.ALL)) {
            throw new InputException("`" + key + "` is '*', which stands for all types. Choose a name.");
        }
        String bare = type.replaceFirst("(?s)^\\[?:(.*?)]?$", "$1");
        if (!bare.equals(type)) {
            throw new InputException("`" + key + "` is " + Literals.show(type)
                    + ", but the colon is Cypher's and no part of a type's name. Give " + Literals.show(bare) + ".");
        }
    }

    /** What was written, as a graph to read. */
    public GraphConfig asGraph(boolean signed) {
        return GraphConfig.stored(GraphSelection.of(List.of(type), property), Aggregation.SUM, null, signed);
    }
}
