package spectral.neo4j.maintain;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.token.TokenHolders;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.store.GraphTokens;

/**
 * What all watches want of a commit, in the store's ids at one moment. Making it takes no time for types that no graph names.
 *
 * @param keys the properties that decide on a relationship for any graph. Their order depends on the watches alone
 */
record Interests(List<CommitWatch> watches, Inputs.Version version, int[] keys, int[] labels, List<Interest> each) {
    /**
     * One watch's part.
     *
     * @param named its graph, but with only those types that it names
     * @param leftOut for {@code '*'} the types that it does not stand for, and otherwise null
     * @param slots the places among the keys of the filter's properties, and then of the weight if there is one
     */
    record Interest(
            CommitWatch watch, GraphTokens named, @Nullable IntSet leftOut, int[] slots) {
        boolean wants(int type) {
            return named.hasType(type) || (leftOut != null && !leftOut.contains(type));
        }

        boolean wantsLabel(int label) {
            return Arrays.stream(named.labels()).anyMatch(own -> own == label || label == CommitRecord.ALL_LABELS);
        }
    }

    static Interests of(List<CommitWatch> watches, Inputs inputs) {
        Inputs.Version version = inputs.version();
        TokenHolders names = inputs.names();
        List<String> keys =
                watches.stream().flatMap(Interests::keysOf).distinct().toList();
        IntSet outputs = IntOpenHashSet.toSet(
                version.outputTypes().stream().mapToInt(names.relationshipTypeTokens()::getIdByName));
        List<Interest> each = watches.stream()
                .map(watch -> {
                    GraphSelection selection = watch.graph().selection();
                    GraphSelection named = selection.spelledOut(() -> selection.typeWeights().byType().keySet().stream()
                            .filter(type -> !version.outputTypes().contains(type)));
                    return new Interest(
                            watch,
                            GraphTokens.ofMaintained(names, watch.graph().withSelection(named)),
                            selection.takesAllTypes() ? outputs : null,
                            keysOf(watch).mapToInt(keys::indexOf).toArray());
                })
                .toList();
        return new Interests(
                watches,
                version,
                keys.stream().mapToInt(names.propertyKeyTokens()::getIdByName).toArray(),
                each.stream()
                        .flatMapToInt(own -> Arrays.stream(own.named.labels()))
                        .filter(label -> label != GraphTokens.NONE)
                        .distinct()
                        .toArray(),
                each);
    }

    /** The same watches, with the names that have come into use since. */
    Interests refreshed(Inputs inputs) {
        return version.equals(inputs.version()) ? this : of(watches, inputs);
    }

    private static Stream<String> keysOf(CommitWatch watch) {
        GraphSelection selection = watch.graph().selection();
        return Stream.concat(selection.filter().properties().stream(), Stream.ofNullable(selection.weightProperty()));
    }
}
