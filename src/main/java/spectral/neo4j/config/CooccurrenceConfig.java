package spectral.neo4j.config;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;
import spectral.operator.Similarity;

/** Makes the graph that of the nodes at one end of the relationships, joined by the groups that they share at the other. */
public record CooccurrenceConfig(End members, Similarity similarity) {
    public static final List<String> KEYS = List.of("cooccurrence", "similarity");

    /** An end of a relationship. */
    public enum End {
        SOURCE,
        TARGET
    }

    static @Nullable CooccurrenceConfig read(ConfigReader config) {
        if (config.is("similarity", "JACCARD")) {
            throw new InputException(
                    "`similarity: 'JACCARD'` cannot be offered: its divisor depends on both nodes at once, so it is no sum over groups, and every pair would have to be built. Use 'COSINE', which also corrects for the nodes' sizes.");
        }
        if (!config.has("cooccurrence")) {
            if (config.has("similarity")) {
                throw new InputException(
                        "`similarity` weighs shared groups, so it needs `cooccurrence`: 'SOURCE' or 'TARGET', the end of the relationships whose nodes make up the graph. Give that too, or remove it.");
            }
            return null;
        }
        if (config.has("signed") && config.flag("signed", false)) {
            throw new InputException(
                    "`signed` does not go with `cooccurrence`: a group's pairs can be left unbuilt only if all its weights are positive. Remove one.");
        }
        if (config.has("maintained")) {
            throw new InputException(
                    "`cooccurrence` needs directed relationships, which a `maintained` sparsifier does not have. Give `relationshipTypes` or `graphName`.");
        }
        return new CooccurrenceConfig(
                config.choice("cooccurrence", List.of(End.values()), End::name, End.SOURCE),
                config.choice("similarity", List.of(Similarity.values()), Similarity::name, Similarity.COUNT));
    }
}
