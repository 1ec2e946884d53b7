package spectral.neo4j.config;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Aggregation;
import spectral.graph.InputException;

/**
 * Which relationships make the graph, and where their weights come from. No labels means any node. If
 * {@code maintained} names a sparsifier, that is the graph, or with {@code full} the graph that it stands for, and
 * there are no types. If {@code graphName} names a GDS graph, the rest selects from that, and no types means all.
 */
public record GraphConfig(
        List<String> types,
        List<String> labels,
        @Nullable String weightProperty,
        @Nullable Double defaultWeight,
        Aggregation aggregation,
        @Nullable String maintained,
        @Nullable String graphName,
        @Nullable CooccurrenceConfig cooccurrence,
        boolean signed,
        RelationshipFilter filter,
        Needs needs,
        boolean full,
        boolean fullGiven,
        @Internal TypeWeights typeWeights) {
    static final String ALL = "*";
    private static final List<String> SELECTING_KEYS = List.of(
            "relationshipTypes", "nodeLabels", "relationshipWeightProperty", RelationshipFilter.KEY, TypeWeights.KEY);

    static final List<String> STORE_KEYS = Stream.concat(
                    SELECTING_KEYS.stream(), Stream.of("defaultWeight", "aggregation"))
            .toList();

    public static final List<String> KEYS = Stream.concat(
                    STORE_KEYS.stream(), Stream.of("maintained", "full", "graphName"))
            .toList();
    public static final List<String> CANDIDATE_KEYS = List.of("candidateRelationshipType", "candidateWeightProperty");

    /** A graph that nothing special is asked of. */
    @SuppressWarnings("checkstyle:ParameterNumber") // Released.
    public GraphConfig(
            List<String> types,
            List<String> labels,
            @Nullable String weightProperty,
            @Nullable Double defaultWeight,
            Aggregation aggregation,
            @Nullable String maintained,
            @Nullable String graphName,
            @Nullable CooccurrenceConfig cooccurrence,
            boolean signed) {
        this(
                types,
                labels,
                weightProperty,
                defaultWeight,
                aggregation,
                maintained,
                graphName,
                cooccurrence,
                signed,
                RelationshipFilter.NONE,
                Needs.NOTHING,
                false,
                false,
                TypeWeights.NONE);
    }

    /** The graph of the relationships themselves. */
    public GraphConfig(
            List<String> types,
            List<String> labels,
            @Nullable String weightProperty,
            @Nullable Double defaultWeight,
            Aggregation aggregation,
            @Nullable String maintained,
            @Nullable String graphName) {
        this(types, labels, weightProperty, defaultWeight, aggregation, maintained, graphName, null, false);
    }

    /** A graph that is not in GDS. */
    public GraphConfig(
            List<String> types,
            List<String> labels,
            @Nullable String weightProperty,
            @Nullable Double defaultWeight,
            Aggregation aggregation,
            @Nullable String maintained) {
        this(types, labels, weightProperty, defaultWeight, aggregation, maintained, null);
    }

    public static GraphConfig read(ConfigReader config) {
        return read(config, Needs.NOTHING);
    }

    public static GraphConfig read(ConfigReader config, Needs needs) {
        return read(config, needs, List.of(Aggregation.SUM, Aggregation.MAX));
    }

    /** For weights that are lengths, of which the shortest between two nodes counts. */
    public static GraphConfig readLengths(ConfigReader config) {
        return read(config, Needs.of(Needs.Ability.EDGES, Needs.Ability.POSITIVE_WEIGHTS), List.of(Aggregation.MIN));
    }

    private static GraphConfig read(ConfigReader config, Needs needs, List<Aggregation> aggregations) {
        List<String> types = config.names("relationshipTypes");
        String maintained = config.name("maintained");
        String graphName = config.name("graphName");
        if (maintained != null && graphName != null) {
            throw new InputException(
                    "`graphName` reads a GDS graph, but `maintained` reads a sparsifier from memory. Give only one.");
        }
        for (String key : SELECTING_KEYS) {
            if (maintained != null && config.has(key)) {
                throw new InputException("`" + key + "` selects from the store, but `maintained` reads a sparsifier"
                        + " from memory. Give only one.");
            }
        }
        if (graphName != null && config.has(RelationshipFilter.KEY)) {
            throw new InputException(
                    "`relationshipFilter` reads stored properties, which a GDS graph does not follow. Make a smaller graph with gds.graph.filter, or read the store in place of `graphName`.");
        }
        if (maintained == null && config.has("full")) {
            throw new InputException(
                    "`full` chooses between a maintained sparsifier and the graph that it stands for, so it needs `maintained`. Give that too, or remove it.");
        }
        if (types.isEmpty() && maintained == null && graphName == null) {
            throw ConfigReader.missing("relationshipTypes", "the type, or list of types, that makes the graph");
        }
        TypeWeights typeWeights = config.typeWeights();
        if (!types.isEmpty() && !types.contains(ALL)) {
            typeWeights.requireAmong(types);
        }
        boolean signed = config.has("signed") && config.flag("signed", false);
        if (signed) {
            GraphKind.SIGNED.require(needs);
        }
        if (CooccurrenceConfig.KEYS.stream().anyMatch(config::has)) {
            GraphKind.COOCCURRENCE.require(needs);
        }
        return new GraphConfig(
                types,
                config.names("nodeLabels"),
                config.name("relationshipWeightProperty"),
                config.number(
                        "defaultWeight",
                        signed ? "a finite number" : "a finite number of at least 0",
                        weight -> (signed || weight >= 0) && Double.isFinite(weight)),
                config.choice("aggregation", aggregations, Aggregation::name, aggregations.get(0)),
                maintained,
                graphName,
                CooccurrenceConfig.read(config),
                signed,
                config.filter(RelationshipFilter.KEY),
                needs,
                maintained != null && config.flag("full", needs.prefersFull()),
                config.has("full"),
                typeWeights);
    }

    /** The graph to be measured against this one: another type and property, under the same rules. */
    public GraphConfig readCandidate(ConfigReader config) {
        String type = config.name("candidateRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("candidateRelationshipType", "the type to measure against the graph");
        }
        String property = config.name("candidateWeightProperty", WriteConfig.DEFAULT_PROPERTY);
        return new GraphConfig(
                List.of(type),
                labels,
                property,
                defaultWeight,
                aggregation,
                null,
                graphName,
                null,
                signed,
                RelationshipFilter.NONE,
                cooccurrence == null ? needs : Needs.of(Needs.Ability.POSITIVE_WEIGHTS),
                false,
                false,
                TypeWeights.NONE);
    }

    /** The same, with or without negative weights. */
    public GraphConfig withSigned(boolean allowed) {
        return with(draft -> draft.signed = allowed);
    }

    public GraphConfig withFilter(RelationshipFilter conditions) {
        return with(draft -> draft.filter = conditions);
    }

    @Internal
    public GraphConfig withTypeWeights(TypeWeights weights) {
        return with(draft -> draft.typeWeights = weights);
    }

    /** The same relationships, merged and joined in another way. */
    @Internal
    public GraphConfig withKind(Aggregation merging, @Nullable CooccurrenceConfig joining) {
        return with(draft -> {
            draft.aggregation = merging;
            draft.cooccurrence = joining;
        });
    }

    /** The same, read with its self-loops. */
    @Internal
    public GraphConfig withLoops() {
        return with(draft -> draft.needs = needs.withLoops());
    }

    /** Whether {@code '*'} stands among the types. */
    public boolean takesAllTypes() {
        return types.contains(ALL);
    }

    /** With each {@code '*'} spelt out, as any node and as these types beside the ones that are named. */
    public GraphConfig spelledOut(Supplier<Stream<String>> allTypes) {
        return with(draft -> {
            draft.types = takesAllTypes()
                    ? Stream.concat(types.stream().filter(type -> !type.equals(ALL)), allTypes.get())
                            .distinct()
                            .toList()
                    : types;
            draft.labels = takesAnyNode() ? List.of() : labels;
        });
    }

    /** Ends the advice on a negative weight, naming {@code signed} only where the call takes it. */
    @Internal
    public String cureForNegativeWeight(String ownCure) {
        return ownCure
                + (cooccurrence == null && GraphKind.SIGNED.meets(needs)
                        ? "; or give `signed: true` for ties of opposition."
                        : ".");
    }

    /**
     * Whether a relationship between these nodes is a self-loop, which is no edge. In co-occurrence a node may be a
     * member of its own group.
     */
    @Internal
    public boolean isLoop(long source, long target) {
        return source == target && cooccurrence == null;
    }

    public boolean takesAnyNode() {
        return labels.isEmpty() || labels.contains(ALL);
    }

    private GraphConfig with(Consumer<Draft> change) {
        Draft draft = new Draft();
        change.accept(draft);
        return new GraphConfig(
                draft.types,
                draft.labels,
                weightProperty,
                defaultWeight,
                draft.aggregation,
                maintained,
                graphName,
                draft.cooccurrence,
                draft.signed,
                draft.filter,
                draft.needs,
                full,
                fullGiven,
                draft.typeWeights);
    }

    /** The components that a copy may change. */
    private final class Draft {
        List<String> types = types();
        List<String> labels = labels();
        Aggregation aggregation = aggregation();

        @Nullable
        CooccurrenceConfig cooccurrence = cooccurrence();

        boolean signed = signed();
        RelationshipFilter filter = filter();
        Needs needs = needs();
        TypeWeights typeWeights = typeWeights();
    }
}
