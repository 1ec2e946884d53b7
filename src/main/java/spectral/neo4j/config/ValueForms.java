package spectral.neo4j.config;

import java.lang.reflect.Array;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Neo4j hands a value over in the form in which it holds it. This gives each kind of value one form. */
final class ValueForms {
    private ValueForms() {}

    /** A stored list comes as an array, and a text of one letter may come as a character. */
    static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Character letter) {
            return letter.toString();
        }
        if (value != null && value.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(value))
                    .mapToObj(index -> plain(Array.get(value, index)))
                    .toList();
        }
        return value instanceof List<?> list
                ? list.stream().map(ValueForms::plain).toList()
                : value;
    }

    /** A whole number of any width, or one that a client could only send as a float. Otherwise null. */
    static @Nullable Long whole(@Nullable Object value) {
        return value instanceof Number number && number.doubleValue() == (double) number.longValue()
                ? number.longValue()
                : null;
    }
}
