package spectral.neo4j.maintain;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.token.TokenHolders;
import org.neo4j.token.api.NamedToken;
import org.neo4j.token.api.TokenHolder;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.config.Spelling;
import spectral.neo4j.store.GraphTokens;

/** What the graphs of one database select at the moment. A name may come into use at any time. */
final class Inputs {
    private final TokenHolders names;
    private volatile Set<String> outputTypes = Set.of();

    /** What a graph selects stays the same while this does. */
    record Version(int types, int labels, int keys, Set<String> outputTypes) {}

    Inputs(TokenHolders names) {
        this.names = names;
    }

    TokenHolders names() {
        return names;
    }

    Version version() {
        return new Version(
                names.relationshipTypeTokens().size(),
                names.labelTokens().size(),
                names.propertyKeyTokens().size(),
                outputTypes);
    }

    /** The types that {@code '*'} leaves out. */
    void setOutputTypes(Set<String> types) {
        outputTypes = Set.copyOf(types);
    }

    /** It takes time for each of the database's types. */
    GraphTokens tokens(GraphConfig graph) {
        return GraphTokens.ofMaintained(names, GraphTokens.spellOut(names, graph, outputTypes::contains));
    }

    /** A hint about a name that the database has never had, if it has one that is spelt nearly alike. */
    @Nullable
    String misspelling(GraphConfig defined) {
        GraphSelection graph = defined.selection().spelledOut(Stream::empty);
        return Stream.of(
                        misspellings(
                                "relationship type",
                                Stream.concat(graph.types().stream(), graph.typeWeights().byType().keySet().stream())
                                        .toList(),
                                names.relationshipTypeTokens(),
                                outputTypes),
                        misspellings("label", graph.labels(), names.labelTokens(), Set.of()),
                        misspellings(
                                "property",
                                Stream.concat(
                                                Stream.ofNullable(graph.weightProperty()),
                                                graph.filter().properties().stream())
                                        .toList(),
                                names.propertyKeyTokens(),
                                Set.of()))
                .flatMap(hints -> hints)
                .findFirst()
                .orElse(null);
    }

    private static Stream<String> misspellings(String kind, List<String> wanted, TokenHolder tokens, Set<String> ours) {
        return wanted.stream()
                .filter(name -> tokens.getIdByName(name) == GraphTokens.NONE)
                .flatMap(name -> Spelling.likelyMeant(
                                name,
                                StreamSupport.stream(tokens.getAllTokens().spliterator(), false)
                                        .map(NamedToken::name)
                                        .filter(known -> !ours.contains(known) && !wanted.contains(known))
                                        .toList())
                        .stream()
                        .map(meant -> "The database has no " + kind + " `" + name + "` yet. Did you mean `" + meant
                                + "`? If so, drop this sparsifier and start it again."));
    }
}
