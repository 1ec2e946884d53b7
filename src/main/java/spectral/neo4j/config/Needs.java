package spectral.neo4j.config;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;

/**
 * What a procedure, with its method, asks of a graph. The kinds of graph that it takes follow from that, and so do its refusals.
 *
 * @param methodCure what to say where it is the chosen method that asks too much, and not the procedure
 */
@Internal
public record Needs(
        Set<Ability> abilities,
        boolean readsLoops,
        @Nullable String methodCure) {
    public static final Needs NOTHING = of();

    /** What not every kind of graph has. */
    public enum Ability {
        /** Its edges can be listed. */
        EDGES,
        POSITIVE_WEIGHTS,
        /** A commit changes only a few of its edges. */
        FOLLOWING
    }

    public static Needs of(Ability... abilities) {
        return new Needs(Set.of(abilities), false, null);
    }

    static Needs ofMethod(String method, String standard, Ability... abilities) {
        return new Needs(
                Set.of(abilities),
                false,
                "`method` is '" + method + "', which cannot honour %s. Use '" + standard + "', the default.");
    }

    public Needs withLoops() {
        return new Needs(abilities, true, methodCure);
    }
}
