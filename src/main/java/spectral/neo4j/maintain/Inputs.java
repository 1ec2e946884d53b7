package spectral.neo4j.maintain;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.neo4j.token.TokenHolders;
import org.neo4j.token.api.NamedToken;
import org.neo4j.token.api.TokenHolder;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.Spelling;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.store.GraphTokens;

/** What the graphs of one database's sparsifiers select at the moment. A name may come into use at any time. */
final class Inputs {
    private final TokenHolders names;
    private final Set<String> outputTypes = ConcurrentHashMap.newKeySet();

    public Inputs(TokenHolders names) {
        this.names = names;
    }

    /** The types that {@code '*'} leaves out. */
    public Set<String> outputTypes() {
        return outputTypes;
    }

    public GraphConfig spellOut(GraphConfig graph) {
        return GraphTokens.spellOut(names, graph, outputTypes::contains);
    }

    public GraphTokens tokens(GraphConfig graph) {
        return GraphTokens.ofMaintained(names, spellOut(graph));
    }

    int outputType(@Nullable WriteConfig output) {
        return output == null
                ? GraphTokens.NONE
                : names.relationshipTypeTokens().getIdByName(output.type());
    }

    /** A hint about a name that the database has never had, if it has one that is spelt nearly alike. */
    @Nullable
    public String misspelling(GraphConfig given) {
        GraphConfig graph = spellOut(given);
        return Stream.of(
                        misspellings(
                                "relationship type",
                                Stream.concat(
                                                graph.selection().types().stream(),
                                                graph.selection().typeWeights().byType().keySet().stream())
                                        .toList(),
                                names.relationshipTypeTokens(),
                                outputTypes),
                        misspellings("label", graph.selection().labels(), names.labelTokens(), Set.of()),
                        misspellings(
                                "property",
                                Stream.concat(
                                                Stream.ofNullable(
                                                        graph.selection().weightProperty()),
                                                graph.selection().filter().properties().stream())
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
