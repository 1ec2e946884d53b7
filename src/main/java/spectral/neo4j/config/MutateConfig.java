package spectral.neo4j.config;

import java.util.List;

/** The type and weight property under which a resulting graph is added to a GDS graph. */
public record MutateConfig(String type, String property) {
    public static final String PROPERTY = "mutateProperty";
    public static final List<String> KEYS = List.of("mutateRelationshipType", PROPERTY);

    public static MutateConfig read(ConfigReader config) {
        String type = config.name("mutateRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("mutateRelationshipType", "the type that the result is added as");
        }
        WriteConfig.requirePlain("mutateRelationshipType", type);
        return new MutateConfig(type, config.name(PROPERTY, WriteConfig.DEFAULT_PROPERTY));
    }

    /** For a result that is a node property. */
    public static String readNodeProperty(ConfigReader config) {
        String property = config.name(PROPERTY);
        if (property == null) {
            throw ConfigReader.missing(PROPERTY, "the node property that the result is added as");
        }
        return property;
    }

    /** Comes before the graph is read, which would otherwise ask for {@code relationshipTypes}. */
    public static void requireGraphName(ConfigReader config) {
        if (!config.has("graphName")) {
            throw ConfigReader.missing("graphName", "the Graph Data Science (GDS) graph that `mutate` adds to");
        }
    }
}
