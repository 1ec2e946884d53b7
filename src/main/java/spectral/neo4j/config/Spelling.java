package spectral.neo4j.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Suggestions for a name that was not found. */
public final class Spelling {
    private static final int MOST_SUGGESTIONS = 3;
    private static final int MOST_LISTED = 25;
    private static final int LONGEST_COMPARED = 100;

    private Spelling() {}

    /** A sentence with the nearest known names, or with all of them when none is near. */
    public static String suggest(String name, Collection<String> known) {
        List<String> nearestFirst = known.stream()
                .sorted(Comparator.<String>comparingInt(other -> distance(name, other))
                        .thenComparing(Comparator.naturalOrder()))
                .toList();
        if (nearestFirst.isEmpty()) {
            return "There are none yet.";
        }
        List<String> near = nearestFirst.stream()
                .filter(other -> isNear(name, other))
                .limit(MOST_SUGGESTIONS)
                .toList();
        if (!near.isEmpty()) {
            return "Did you mean " + quoted(near, " or ") + "?";
        }
        List<String> listed = nearestFirst.subList(0, Math.min(MOST_LISTED, nearestFirst.size()));
        return "Known, nearest first: " + quoted(listed, ", ") + ".";
    }

    /** The nearest known name, if it is so near that {@code name} is more likely a slip than a new one. */
    public static Optional<String> likelyMeant(String name, Collection<String> known) {
        return known.stream()
                .filter(other -> distance(name, other) <= Math.min(2, name.length() / 2))
                .min(Comparator.<String>comparingInt(other -> distance(name, other))
                        .thenComparing(Comparator.naturalOrder()));
    }

    private static boolean isNear(String name, String other) {
        return distance(name, other) <= Math.max(2, name.length() / 3)
                || (name.length() >= 3 && folded(other).contains(folded(name)));
    }

    private static String quoted(List<String> names, String separator) {
        return names.stream().map(name -> "`" + name + "`").collect(Collectors.joining(separator));
    }

    private static String folded(String name) {
        return name.substring(0, Math.min(LONGEST_COMPARED, name.length())).toLowerCase(Locale.ROOT);
    }

    /** Levenshtein's, ignoring case. */
    private static int distance(String first, String second) {
        String a = folded(first);
        String b = folded(second);
        int[] row = new int[b.length() + 1];
        for (int j = 0; j <= b.length(); j++) {
            row[j] = j;
        }
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
