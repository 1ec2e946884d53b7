package spectral.neo4j.config;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.InputException;

/**
 * The graph that a call asks for: a selection of relationships, how those are merged and joined, and where they are. If
 * {@code maintained} names a sparsifier, that is the graph, or the graph that it stands for, and nothing is selected. If
 * {@code graphName} names a GDS graph, the selection is from that, and no types means all.
 *
 * @param full null unless it was given
 */
public record GraphConfig(
        GraphSelection selection,
        Aggregation aggregation,
        @Nullable CooccurrenceConfig cooccurrence,
        boolean signed,
        boolean directed,
        GraphNeeds needs,
        @Nullable String maintained,
        @Nullable Boolean full,
        @Nullable String graphName) {
    /** Stands for a length of 0, since a graph's weights are positive. */
    public static final double ZERO_LENGTH = 0x1p-1000;

    static final List<String> STORE_KEYS = Stream.concat(
                    GraphSelection.KEYS.stream(), Stream.of("defaultWeight", "aggregation"))
            .toList();
    public static final List<String> KEYS = Stream.concat(
                    STORE_KEYS.stream(), Stream.of("maintained", "full", "graphName"))
            .toList();
    public static final List<String> CANDIDATE_KEYS = List.of("candidateRelationshipType", "candidateWeightProperty");

    /** A graph in the store that nothing special is asked of. */
    public static GraphConfig stored(
            GraphSelection selection,
            Aggregation aggregation,
            @Nullable CooccurrenceConfig cooccurrence,
            boolean signed) {
        return new GraphConfig(
                selection, aggregation, cooccurrence, signed, false, GraphNeeds.NOTHING, null, null, null);
    }

    public static GraphConfig read(ConfigReader config, GraphNeeds needs) {
        return read(config, needs, List.of(Aggregation.SUM, Aggregation.MAX));
    }

    /** For weights that are lengths, of which the shortest between two nodes counts. */
    public static GraphConfig readLengths(ConfigReader config) {
        return read(
                config,
                GraphNeeds.of(GraphNeeds.Ability.EDGES, GraphNeeds.Ability.POSITIVE_WEIGHTS),
                List.of(Aggregation.MIN));
    }

    private static GraphConfig read(ConfigReader config, GraphNeeds needs, List<Aggregation> aggregations) {
        List<String> types = config.names("relationshipTypes");
        String maintained = config.name("maintained");
        String graphName = config.name("graphName");
        if (maintained != null && graphName != null) {
            throw new InputException(
                    "`graphName` reads a GDS graph, but `maintained` reads a sparsifier from memory. Give only one.");
        }
        boolean hasCandidate = config.has(CANDIDATE_KEYS.get(0));
        for (String key : hasCandidate ? GraphSelection.KEYS : STORE_KEYS) {
            if (maintained != null && config.has(key)) {
                throw new InputException("`" + key + "` selects from the store, but `maintained` reads a graph"
                        + " from memory, as spectral.maintain.start has defined it. Give only one.");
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
        boolean signed = config.has("signed") && config.flag("signed", false);
        if (signed) {
            GraphKind.SIGNED.require(needs);
        }
        if (CooccurrenceConfig.KEYS.stream().anyMatch(config::has)) {
            GraphKind.COOCCURRENCE.require(needs);
        }
        boolean directed = readDirected(config, needs, signed);
        GraphSelection selection = GraphSelection.read(config, signed);
        Aggregation aggregation = config.choice("aggregation", aggregations, Aggregation::name, aggregations.get(0));
        if (selection.defaultWeight() != null && selection.weightProperty() == null && !hasCandidate) {
            throw new InputException(
                    "`defaultWeight` stands in for a missing `relationshipWeightProperty`, but none is named, so every weight would be 1. Name the property, or remove `defaultWeight`.");
        }
        return new GraphConfig(
                selection,
                aggregation,
                CooccurrenceConfig.read(config),
                signed,
                directed,
                needs,
                maintained,
                config.has("full") ? config.flag("full", false) : null,
                graphName);
    }

    private static boolean readDirected(ConfigReader config, GraphNeeds needs, boolean signed) {
        if (!config.has("directed") || !config.flag("directed", false)) {
            return false;
        }
        if (!needs.sparsifies()) {
            throw new InputException(
                    "`directed` is not a key of this procedure, which adds up the two directions. Only spectral.sparsify and spectral.verify keep them apart. Remove it.");
        }
        String other = signed
                ? "signed"
                : config.has("cooccurrence") ? "cooccurrence" : config.has("maintained") ? "maintained" : null;
        if (other != null) {
            throw new InputException("`directed` does not go with `" + other
                    + "`, whose graph has no directions. Remove one of the two keys"
                    + (other.equals("maintained") ? ", and give `relationshipTypes` to read the store." : "."));
        }
        return true;
    }

    /** The graph to be measured against this one: another type and property, under the same rules. */
    public GraphConfig readCandidate(ConfigReader config) {
        String type = config.name("candidateRelationshipType");
        if (type == null) {
            throw ConfigReader.missing("candidateRelationshipType", "the type to measure against the graph");
        }
        String property = config.name("candidateWeightProperty", WriteConfig.DEFAULT_PROPERTY);
        return new GraphConfig(
                new GraphSelection(
                        List.of(type),
                        selection.labels(),
                        property,
                        selection.defaultWeight(),
                        RelationshipFilter.NONE,
                        TypeWeights.NONE),
                aggregation,
                null,
                signed,
                directed,
                cooccurrence == null ? needs : GraphNeeds.of(GraphNeeds.Ability.POSITIVE_WEIGHTS),
                null,
                null,
                graphName);
    }

    public GraphConfig withSelection(GraphSelection other) {
        return new GraphConfig(other, aggregation, cooccurrence, signed, directed, needs, maintained, full, graphName);
    }

    /** The same relationships, joined in another way. */
    public GraphConfig withCooccurrence(@Nullable CooccurrenceConfig other) {
        return new GraphConfig(selection, aggregation, other, signed, directed, needs, maintained, full, graphName);
    }

    /** The same, read with its self-loops. */
    public GraphConfig withLoops() {
        return new GraphConfig(
                selection, aggregation, cooccurrence, signed, directed, needs.withLoops(), maintained, full, graphName);
    }

    /** The same relationships, with their weights as lengths. */
    public GraphConfig asLengths() {
        return new GraphConfig(
                selection, Aggregation.MIN, cooccurrence, signed, directed, needs, maintained, full, graphName);
    }

    /** From a relationship's own weight and its type's: 0 if it is left out, and NaN if it is bad. */
    public double weight(double own, double ofType) {
        if (ofType == 0) {
            return 0;
        }
        double product = own * ofType;
        if (!Double.isFinite(product) || (product == 0 && own != 0) || (own < 0 && !signed)) {
            return Double.NaN;
        }
        return product == 0 && aggregation == Aggregation.MIN ? ZERO_LENGTH : product;
    }

    /** Ends the advice on a negative weight, naming {@code signed} only where the call takes it. */
    public String cureForNegativeWeight(String ownCure) {
        return ownCure
                + (cooccurrence == null && !directed && GraphKind.SIGNED.meets(needs)
                        ? "; or give `signed: true` for ties of opposition."
                        : ".");
    }

    /**
     * Whether a relationship between these nodes is a self-loop, which is no edge. In co-occurrence a node may be a
     * member of its own group, and with directions it may send to itself.
     */
    public boolean isLoop(long source, long target) {
        return source == target && cooccurrence == null && !directed;
    }
}
