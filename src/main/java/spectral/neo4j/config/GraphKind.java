package spectral.neo4j.config;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import spectral.graph.GraphBuilder;
import spectral.graph.InputException;
import spectral.neo4j.config.GraphNeeds.Ability;
import spectral.sparsify.Goal;
import spectral.sparsify.ImplicitSparsifier;
import spectral.sparsify.MemoryEstimate;

/** The kinds of graph that a call's keys can ask for, and what each can do. */
public enum GraphKind {
    PLAIN(List.of(), Map.of()),
    DIRECTED(List.of("directed"), Map.of()),
    COOCCURRENCE(
            CooccurrenceConfig.KEYS,
            Map.of(
                    Ability.EDGES,
                    "It would need every pair of a co-occurrence graph. Write a sparsifier with spectral.sparsify.write and `cooccurrence`, and call this on that.")),
    SIGNED(
            List.of("signed"),
            Map.of(
                    Ability.POSITIVE_WEIGHTS,
                    "It takes no negative weights. Store their abs(), and give that property."));

    /** Every procedure knows these, so that it can say why it does not take one. */
    public static final List<String> KEYS =
            Stream.of(values()).flatMap(kind -> kind.keys.stream()).toList();

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of and Map.of.
    private final List<String> keys;

    // The abilities that it lacks, each with the reason and the cure.
    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<Ability, String> refusals;

    GraphKind(List<String> keys, Map<Ability, String> refusals) {
        this.keys = keys;
        this.refusals = refusals;
    }

    public static GraphKind of(GraphConfig graph) {
        return graph.cooccurrence() != null
                ? COOCCURRENCE
                : graph.signed() ? SIGNED : graph.directed() ? DIRECTED : PLAIN;
    }

    public boolean meets(GraphNeeds needs) {
        return Collections.disjoint(refusals.keySet(), needs.abilities());
    }

    void require(GraphNeeds needs) {
        for (Ability ability : needs.abilities()) {
            String refusal = refusals.get(ability);
            if (refusal != null) {
                String key = "`" + keys.get(0) + "`";
                throw new InputException(
                        needs.methodCure() == null
                                ? key + " is not a key of this procedure. " + refusal
                                : needs.methodCure().formatted(key));
            }
        }
    }

    /** The peak memory of sparsifying such a graph. */
    public MemoryEstimate estimate(SparsifyMethod method, long nodes, long relationships, Goal goal, int threads) {
        return switch (this) {
            case PLAIN -> method.estimate(nodes, relationships, goal, threads);
            case DIRECTED -> method.estimate(2 * Math.min(nodes, relationships), relationships, goal, threads);
            case COOCCURRENCE -> ImplicitSparsifier.estimate(nodes, relationships, goal, threads);
            case SIGNED -> {
                Goal ofCover = goal instanceof Goal.MaxEdges size
                        ? new Goal.MaxEdges(2 * Math.min(size.edges(), relationships))
                        : goal;
                MemoryEstimate cover = method.estimate(2 * nodes, 2 * relationships, ofCover, threads);
                // The leading copies are held beside the cover.
                yield new MemoryEstimate(
                        cover.offHeapLow(),
                        cover.offHeapHigh() + GraphBuilder.PEAK_BYTES_PER_EDGE * relationships,
                        cover.heap());
            }
        };
    }
}
