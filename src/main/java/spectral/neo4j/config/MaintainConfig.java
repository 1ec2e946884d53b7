package spectral.neo4j.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphNeeds.Ability;

/** The keys of {@code spectral.maintain.start}. With no output, the sparsifier lives in memory only.
 *
 * @param sparsify false to hold the graph alone
 * @param readers the roles that may use it without being administrators
 */
public record MaintainConfig(
        GraphConfig graph,
        RunConfig run,
        MaintainMethod method,
        double epsilon,
        @Nullable WriteConfig output,
        boolean certify,
        boolean sparsify,
        List<String> readers) {
    public static final List<List<String>> KEYS = List.of(
            GraphConfig.STORE_KEYS,
            RunConfig.KEYS,
            WriteConfig.KEYS,
            GraphKind.KEYS,
            List.of("epsilon", "method", "certify", "sparsify", "readers"));

    public static MaintainConfig read(ConfigReader config) {
        boolean sparsify = config.flag("sparsify", true);
        MaintainMethod method = config.choice(
                "method",
                List.of(MaintainMethod.values()),
                MaintainMethod::spelling,
                config.has("cooccurrence") || !sparsify ? MaintainMethod.RESISTANCE : MaintainMethod.SKETCH);
        if (!sparsify) {
            refuseTheSparsifiersKeys(config, method);
        }
        // What no method takes comes first, or each method would advise the other.
        GraphConfig asked = GraphConfig.read(config, GraphNeeds.NOTHING);
        if (asked.signed() && asked.aggregation() != Aggregation.SUM) {
            throw new InputException("`aggregation` is '" + asked.aggregation()
                    + "', but a `signed` graph can be maintained only with 'SUM'. Remove one of the two keys.");
        }
        if (method != MaintainMethod.RESISTANCE) {
            GraphConfig.read(
                    config,
                    GraphNeeds.ofMethod(method.spelling(), MaintainMethod.RESISTANCE.spelling(), Ability.EDGES));
        }
        GraphConfig graph = GraphConfig.read(
                config,
                method == MaintainMethod.SKETCH
                        ? GraphNeeds.NOTHING
                        : GraphNeeds.ofMethod(
                                method.spelling(), MaintainMethod.SKETCH.spelling(), Ability.POSITIVE_WEIGHTS));
        if (graph.aggregation() != Aggregation.SUM && method != MaintainMethod.RESISTANCE) {
            throw new InputException(
                    "`aggregation` is '" + graph.aggregation()
                            + "', but must be 'SUM' for this method: its maximum cannot follow deletes. Give `method: 'resistance'`, which holds the graph.");
        }
        WriteConfig output = WriteConfig.KEYS.stream().anyMatch(config::has) ? WriteConfig.read(config, graph) : null;
        if (output != null && graph.selection().typeWeights().byType().containsKey(output.type())) {
            throw new InputException(
                    "`typeWeights` names `" + output.type() + "`, which is the output and is not read. Remove it.");
        }
        return new MaintainConfig(
                graph,
                RunConfig.read(config),
                method,
                SparsifyConfig.readEpsilon(config),
                output,
                config.flag("certify", true),
                sparsify,
                config.names("readers"));
    }

    private static void refuseTheSparsifiersKeys(ConfigReader config, MaintainMethod method) {
        Stream.concat(Stream.of("epsilon", "certify"), WriteConfig.KEYS.stream())
                .filter(config::has)
                .findFirst()
                .or(() -> Optional.of("method").filter(key -> method != MaintainMethod.RESISTANCE))
                .ifPresent(key -> {
                    throw new InputException(
                            "`" + key
                                    + "` is for a sparsifier, but `sparsify: false` holds the graph alone. Remove one of the two keys.");
                });
        if (config.has("signed") && config.flag("signed", false)) {
            throw new InputException(
                    "`signed` needs the method 'sketch', which does not hold the graph. Remove `sparsify: false`, or store the weights' abs().");
        }
    }

    /** Whether the full graph is in memory. */
    public boolean holdsGraph() {
        return method == MaintainMethod.RESISTANCE;
    }

    /** The status row's {@code configuration}, which {@link #read} accepts again. */
    public Map<String, @Nullable Object> describe() {
        Map<String, @Nullable Object> keys = new LinkedHashMap<>();
        keys.put("relationshipTypes", graph.selection().types());
        keys.put(
                "nodeLabels",
                graph.selection().labels().isEmpty() ? null : graph.selection().labels());
        keys.put("relationshipWeightProperty", graph.selection().weightProperty());
        keys.put(RelationshipFilter.KEY, graph.selection().filter().describe());
        keys.put(TypeWeights.KEY, graph.selection().typeWeights().describe());
        keys.put("defaultWeight", graph.selection().defaultWeight());
        keys.put("aggregation", graph.aggregation().name());
        CooccurrenceConfig cooccurrence = graph.cooccurrence();
        keys.put(
                "cooccurrence",
                cooccurrence == null ? null : cooccurrence.members().name());
        keys.put(
                "similarity",
                cooccurrence == null ? null : cooccurrence.similarity().name());
        keys.put("method", method.spelling());
        keys.put("epsilon", sparsify ? epsilon : null);
        keys.put("certify", sparsify ? certify : null);
        keys.put("sparsify", sparsify);
        keys.put("readers", readers.isEmpty() ? null : readers);
        keys.put("signed", graph.signed());
        keys.put("randomSeed", run.seed());
        keys.put("concurrency", run.concurrency());
        keys.put("logProgress", run.logProgress());
        keys.put("sudo", run.sudo());
        keys.put("writeRelationshipType", output == null ? null : output.type());
        keys.put("writeProperty", output == null ? null : output.property());
        keys.put("replace", output == null ? null : output.replace());
        return keys;
    }
}
