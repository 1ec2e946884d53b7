package spectral.demo;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** The demo's {@code -D} options. Without {@code edges} the graph is generated. */
record DemoOptions(
        @Nullable Path edges,
        double epsilon,
        boolean keep,
        @Nullable String cooccurrence,
        boolean directed) {
    static DemoOptions from(Properties properties) {
        String edges = properties.getProperty("edges");
        boolean directed = flag(properties, "directed");
        if (directed && properties.containsKey("cooccurrence")) {
            throw new BadInputException(
                    "-Ddirected does not go with -Dcooccurrence, whose pairs have no direction. Give only one.");
        }
        return new DemoOptions(
                edges == null ? null : file(edges),
                epsilon(properties.getProperty("epsilon", "0.5")),
                flag(properties, "keep"),
                end(properties.getProperty("cooccurrence"), edges),
                directed);
    }

    private static Path file(String text) {
        // Maven turns a bare -Dedges into "true".
        if (text.isBlank() || text.equals("true")) {
            throw new BadInputException("-Dedges needs a file, as in -Dedges=graph.csv.");
        }
        try {
            // A shell leaves ~ alone in the middle of an argument.
            return text.startsWith("~/") ? Path.of(System.getProperty("user.home"), text.substring(2)) : Path.of(text);
        } catch (InvalidPathException e) {
            throw new BadInputException("-Dedges=" + text + " is not a file name: " + e.getReason() + ".", e);
        }
    }

    private static double epsilon(String text) {
        String problem = "-Depsilon must be a number above 0 and below 1, such as 0.3, not '" + text + "'.";
        try {
            double epsilon = Double.parseDouble(text.replace(',', '.'));
            if (epsilon > 0 && epsilon < 1) {
                return epsilon;
            }
        } catch (NumberFormatException e) {
            throw new BadInputException(problem, e);
        }
        throw new BadInputException(problem);
    }

    private static @Nullable String end(@Nullable String text, @Nullable String edges) {
        if (text == null) {
            return null;
        }
        if (!text.matches("(?i)source|target")) {
            throw new BadInputException(
                    "-Dcooccurrence must be source or target, the column whose nodes are to be joined, not '" + text
                            + "'.");
        }
        if (edges == null) {
            throw new BadInputException("-Dcooccurrence needs a two-sided edge list. Give it with -Dedges=FILE.");
        }
        return text.toUpperCase(Locale.ROOT);
    }

    private static boolean flag(Properties properties, String key) {
        String text = properties.getProperty(key, "false");
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "", "true" -> true;
            case "false" -> false;
            default ->
                throw new BadInputException("-D" + key + " takes no value, or true or false, not '" + text + "'.");
        };
    }
}
