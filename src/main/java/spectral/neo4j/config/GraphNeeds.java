package spectral.neo4j.config;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a procedure, with its method, asks of a graph. The kinds of graph that it takes follow from that, and so do its refusals.
 *
 * @param methodCure what to say where it is the chosen method that asks too much, and not the procedure
 */
public record GraphNeeds(
        Set<Ability> abilities,
        boolean readsLoops,
        boolean readsGroups,
        boolean prefersFull,
        @Nullable String methodCure) {
    public static final GraphNeeds NOTHING = of();

    /** What not every kind of graph has. */
    public enum Ability {
        /** Its edges can be listed. */
        EDGES,
        POSITIVE_WEIGHTS
    }

    public static GraphNeeds of(Ability... abilities) {
        return new GraphNeeds(Set.of(abilities), false, false, false, null);
    }

    static GraphNeeds ofMethod(String method, String standard, Ability... abilities) {
        return new GraphNeeds(
                Set.of(abilities),
                false,
                false,
                false,
                "`method` is '" + method + "', which cannot honour %s. Use '" + standard + "', the default.");
    }

    public GraphNeeds withLoops() {
        return new GraphNeeds(abilities, true, readsGroups, prefersFull, methodCure);
    }

    /** For a procedure that answers on the full graph of a maintained sparsifier, unless it is told not to. */
    public GraphNeeds preferringFull() {
        return new GraphNeeds(abilities, readsLoops, readsGroups, true, methodCure);
    }

    /** For a procedure that uses a co-occurrence graph's memberships themselves. */
    public GraphNeeds withGroups() {
        return new GraphNeeds(abilities, readsLoops, true, prefersFull, methodCure);
    }
}
