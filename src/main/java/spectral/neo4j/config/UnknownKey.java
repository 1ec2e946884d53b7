package spectral.neo4j.config;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** The error for a key that a procedure does not take: a misspelt one, or another procedure's. */
final class UnknownKey {
    private UnknownKey() {}

    static InputException error(String spelling, List<String> keys) {
        String shown = "`" + Literals.shortened(spelling) + "`";
        String cure = cureForForeign(spelling.toLowerCase(Locale.ROOT), keys);
        return new InputException(
                cure == null
                        ? "Unknown configuration key " + shown + ". " + Spelling.suggest(spelling, keys)
                        : shown + " is not a key of this procedure. " + cure);
    }

    private static @Nullable String cureForForeign(String key, List<String> keys) {
        boolean maintains = keys.contains("method") && !keys.contains("maxRelationships");
        return switch (key) {
            case "maxrelationships" ->
                maintains
                        ? "A maintained sparsifier's size follows its graph, so give `epsilon`: a higher one keeps fewer"
                                + " edges. For a fixed size, call spectral.sparsify.write with `maintained`."
                        : "It sets the size in spectral.sparsify: remove it.";

            case "topk" ->
                maintains
                        ? "The strongest ties cannot be maintained. Ask for a node's with spectral.related.stream and `measure: 'WEIGHT'`."
                        : "It keeps each node's strongest ties in spectral.sparsify: remove it.";
            case "maxcommunitysize", "includeintermediatecommunities", "mingain" ->
                "Only spectral.communities takes it, and that also takes a `seedProperty`: call that, or remove the key.";
            case "measure", "dampingfactor" ->
                keys.contains("regularization")
                        ? "It belongs to spectral.related: call that, or remove the key."
                        : null;
            case "originalweightproperty" ->
                "Only spectral.sparsify.write stores it, and spectral.sparsify.stream yields it as `originalWeight`: remove the key.";
            case "graphname", "maintained" ->
                maintains ? "Only stored relationships can be followed: give `relationshipTypes`." : null;
            case "writerelationshiptype", "writeproperty", "replace" ->
                keys.contains(MutateConfig.PROPERTY)
                        ? "It adds to a GDS graph: name the result with the `mutate` keys, or call `write`."
                        : keys.contains(AnalysisConfig.WRITE_PROPERTY)
                                ? "It writes a property, which `writeProperty` names: remove the key."
                                : "This procedure writes nothing: remove the key, or call a procedure whose name ends in `write`.";
            case "mutaterelationshiptype", "mutateproperty" ->
                keys.contains(MutateConfig.PROPERTY)
                        ? "It adds a node property, which `mutateProperty` names: remove the key."
                        : "It adds nothing to a GDS graph: remove the key, or call a procedure whose name ends in `mutate`.";
            default -> null;
        };
    }
}
