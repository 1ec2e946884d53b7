package spectral.demo;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Points out node names that look like slips. They may be meant, so they are still read as written. */
final class StrayNames {
    private static final Pattern INTEGER = Pattern.compile("-?\\d+");

    private StrayNames() {}

    static void report(List<String> names, Consumer<String> notes) {
        List<String> words =
                names.stream().filter(INTEGER.asMatchPredicate().negate()).toList();
        if (!words.isEmpty() && 3 * words.size() < names.size()) {
            notes.accept("Most nodes are whole numbers, but '" + words.get(0) + "' is not; it is a node of its own.");
        }
        Map<String, String> spellings = new HashMap<>();
        for (String name : words) {
            String folded = Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
            String twin = spellings.putIfAbsent(folded.replaceFirst("\\.$", ""), name);
            if (twin != null) {
                notes.accept("'" + twin + "' and '" + name + "' are spelled differently, so they are two nodes.");
                return;
            }
        }
    }
}
