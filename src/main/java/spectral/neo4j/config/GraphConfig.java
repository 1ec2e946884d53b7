package spectral.neo4j.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;

/** Which relationships make the graph, and where their weights come from. No labels means any node. */
public record GraphConfig(
        List<String> types,
        List<String> labels,
        @Nullable String weightProperty,
        @Nullable Double defaultWeight,
        Aggregation aggregation) {

    public static final List<String> KEYS =
            List.of("relationshipTypes", "nodeLabels", "relationshipWeightProperty", "defaultWeight", "aggregation");
    public static final List<String> CANDIDATE_KEYS = List.of("candidateRelationshipType", "candidateWeightProperty");

    public static GraphConfig read(ConfigReader config) {
        List<String> types = config.names("relationshipTypes");
        if (types.isEmpty()) {
            throw ConfigReader.missing("relationshipTypes", "the type, or list of types, that makes the graph");
        }
        return new GraphConfig(
                types,
                config.names("nodeLabels"),
                config.name("relationshipWeightProperty"),
                config.number(
                        "defaultWeight",
                        "a finite number of at least 0",
                        weight -> weight >= 0 && Double.isFinite(weight)),
                config.choice("aggregation", List.of(Aggregation.values()), Aggregation::name, Aggregation.SUM));
    }

    /** The graph to be measured against this one: another type and property, under the same rules. */
    public GraphConfig readCandidate(ConfigReader config) {
        String type = config.name("candidateRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("candidateRelationshipType", "the type to measure against the graph");
        }
        String property = config.name("candidateWeightProperty", WriteConfig.DEFAULT_PROPERTY);
        return new GraphConfig(List.of(type), labels, property, defaultWeight, aggregation);
    }
}
