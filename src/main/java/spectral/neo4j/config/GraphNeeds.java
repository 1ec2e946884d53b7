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
        Maintained maintained,
        @Nullable String methodCure) {
    public static final GraphNeeds NOTHING = of();

    /** What not every kind of graph has. */
    public enum Ability {
        /** Its edges can be listed. */
        EDGES,
        POSITIVE_WEIGHTS
    }

    /** Which graph {@code maintained} means, unless {@code full} says. */
    public enum Maintained {
        FULL,
        FULL_IF_HELD,
        SAMPLE_IF_ANY
    }

    public static GraphNeeds of(Ability... abilities) {
        return new GraphNeeds(Set.of(abilities), false, false, Maintained.FULL_IF_HELD, null);
    }

    static GraphNeeds ofMethod(String method, String standard, Ability... abilities) {
        return new GraphNeeds(
                Set.of(abilities),
                false,
                false,
                Maintained.FULL_IF_HELD,
                "`method` is '" + method + "', which cannot honour %s. Use '" + standard + "', the default.");
    }

    public GraphNeeds withLoops() {
        return new GraphNeeds(abilities, true, readsGroups, maintained, methodCure);
    }

    /** Whether it is one of the procedures that make or measure a sparsifier. */
    public boolean sparsifies() {
        return maintained == Maintained.SAMPLE_IF_ANY;
    }

    public GraphNeeds preferring(Maintained graph) {
        return new GraphNeeds(abilities, readsLoops, readsGroups, graph, methodCure);
    }

    /** For a procedure that uses a co-occurrence graph's memberships themselves. */
    public GraphNeeds withGroups() {
        return new GraphNeeds(abilities, readsLoops, true, maintained, methodCure);
    }
}
