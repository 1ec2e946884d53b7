package spectral.neo4j.gds;

import java.util.Collection;
import java.util.stream.Collectors;
import spectral.graph.InputException;
import spectral.neo4j.config.Spelling;

/** The error for a name that GDS does not have. A projection has few names, so it lists them all. */
final class Absent {
    private static final int MOST_LISTED = 50;

    private Absent() {}

    static InputException name(String owner, String kind, String name, Collection<String> present) {
        String others = present.isEmpty() || present.size() > MOST_LISTED
                ? Spelling.suggest(name, present)
                : present.stream().sorted().collect(Collectors.joining("`, `", "It has `", "`."));
        return new InputException(owner + " has no " + kind + " `" + name + "`. " + others);
    }
}
