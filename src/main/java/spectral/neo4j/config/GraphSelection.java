package spectral.neo4j.config;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which relationships make a graph, and where their weights come from. No labels means any node. */
public record GraphSelection(
        List<String> types,
        List<String> labels,
        @Nullable String weightProperty,
        @Nullable Double defaultWeight,
        RelationshipFilter filter,
        TypeWeights typeWeights) {
    static final String ALL = "*";
    static final List<String> KEYS = List.of(
            "relationshipTypes", "nodeLabels", "relationshipWeightProperty", RelationshipFilter.KEY, TypeWeights.KEY);

    public static GraphSelection of(List<String> types, @Nullable String weightProperty) {
        return new GraphSelection(types, List.of(), weightProperty, null, RelationshipFilter.NONE, TypeWeights.NONE);
    }

    static GraphSelection read(ConfigReader config, boolean signed) {
        List<String> types = config.names("relationshipTypes");
        TypeWeights typeWeights = config.typeWeights();
        if (!types.isEmpty() && !types.contains(ALL)) {
            typeWeights.requireAmong(types);
        }
        return new GraphSelection(
                types,
                config.names("nodeLabels"),
                config.name("relationshipWeightProperty"),
                config.number(
                        "defaultWeight",
                        signed ? "a finite number" : "a finite number of at least 0",
                        weight -> (signed || weight >= 0) && Double.isFinite(weight)),
                config.filter(RelationshipFilter.KEY),
                typeWeights);
    }

    /** Whether {@code '*'} stands among the types. */
    public boolean takesAllTypes() {
        return types.contains(ALL);
    }

    public boolean takesAnyNode() {
        return labels.isEmpty() || labels.contains(ALL);
    }

    /** With each {@code '*'} spelt out, as any node and as these types beside the ones that are named. */
    public GraphSelection spelledOut(Supplier<Stream<String>> allTypes) {
        return new GraphSelection(
                takesAllTypes()
                        ? Stream.concat(types.stream().filter(type -> !type.equals(ALL)), allTypes.get())
                                .distinct()
                                .toList()
                        : types,
                takesAnyNode() ? List.of() : labels,
                weightProperty,
                defaultWeight,
                filter,
                typeWeights);
    }
}
