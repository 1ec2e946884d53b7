package spectral.neo4j.config;

import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Values as an error message shows them: much as Cypher writes them, and never long. */
public final class Literals {
    private static final int MOST_CHARACTERS = 80;
    private static final int MOST_ELEMENTS = 10;

    private Literals() {}

    public static String show(@Nullable Object value) {
        if (value instanceof String || value instanceof Character) {
            return "'" + shortened(value.toString()) + "'";
        }
        if (value instanceof List<?> list) {
            String more = list.size() > MOST_ELEMENTS ? ", ...]" : "]";
            return list.stream().limit(MOST_ELEMENTS).map(Literals::show).collect(Collectors.joining(", ", "[", more));
        }
        if (value != null && value.getClass().isArray()) {
            return show(IntStream.range(0, Math.min(MOST_ELEMENTS + 1, Array.getLength(value)))
                    .mapToObj(index -> Array.get(value, index))
                    .toList());
        }
        return shortened(String.valueOf(value));
    }

    static String shortened(String text) {
        return text.length() <= MOST_CHARACTERS ? text : text.substring(0, MOST_CHARACTERS) + "...";
    }
}
