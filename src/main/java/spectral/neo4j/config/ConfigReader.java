package spectral.neo4j.config;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/**
 * Typed access to one call's configuration. Keys ignore letter case, null means absent, and a whole number serves as an
 * integer or a float. It remembers each value that it hands out, defaults too, for the summary's {@code configuration}.
 */
public final class ConfigReader {
    private static final int LONGEST_NAME = 16_383;

    private final Map<String, Object> given = new HashMap<>();
    private final Map<String, @Nullable Object> used = new LinkedHashMap<>();

    /** Refuses unknown keys at once: a misspelt key explains a missing one better than the other way round. */
    public ConfigReader(@Nullable Map<String, ? extends @Nullable Object> config, List<List<String>> keyGroups) {
        List<String> keys = keyGroups.stream().flatMap(List::stream).toList();
        if (config == null) {
            return;
        }
        config.forEach((spelling, value) -> {
            if (value == null) {
                return;
            }
            String key = keys.stream()
                    .filter(spelling::equalsIgnoreCase)
                    .findFirst()
                    .orElseThrow(() -> UnknownKey.error(spelling, keys));
            if (given.put(key, Objects.requireNonNull(ValueForms.plain(value))) != null) {
                throw new InputException("`" + key + "` is given twice, in different letter case. Remove one.");
            }
        });
    }

    public Map<String, @Nullable Object> used() {
        return Collections.unmodifiableMap(used);
    }

    public boolean has(String key) {
        return given.containsKey(key);
    }

    /** For a default that depends on more than the keys. */
    public void noteUsed(String key, Object value) {
        used.put(key, value);
    }

    /** Whether the key has this text, in any letter case. */
    boolean is(String key, String text) {
        return given.get(key) instanceof String value && value.equalsIgnoreCase(text);
    }

    public boolean flag(String key, boolean fallback) {
        return orElse(key, read(key, "true or false", value -> value instanceof Boolean flag ? flag : null), fallback);
    }

    public @Nullable Double number(String key, String allowed, DoublePredicate isAllowed) {
        return read(
                key,
                allowed,
                value -> value instanceof Number number && isAllowed.test(number.doubleValue())
                        ? number.doubleValue()
                        : null);
    }

    public double number(String key, String allowed, DoublePredicate isAllowed, double fallback) {
        return orElse(key, number(key, allowed, isAllowed), fallback);
    }

    public @Nullable Long integer(String key, long least) {
        String allowed = least == Long.MIN_VALUE ? "an integer" : "an integer of at least " + least;
        return read(key, allowed, value -> {
            Long whole = ValueForms.whole(value);
            return whole != null && whole >= least ? whole : null;
        });
    }

    public long integer(String key, long least, long fallback) {
        return orElse(key, integer(key, least), fallback);
    }

    /** The name of a type, label or property. */
    public @Nullable String name(String key) {
        return read(key, "a name: a string that is not empty", ConfigReader::asName);
    }

    public String name(String key, String fallback) {
        return orElse(key, name(key), fallback);
    }

    public NodeReference node(String key) {
        NodeReference node = read(key, NodeReference.ALLOWED, NodeReference::of);
        if (node == null) {
            throw missing(key, NodeReference.ALLOWED);
        }
        used.put(key, node.toString());
        return node;
    }

    public Sources sources() {
        Sources sources = read(Sources.KEY, Sources.ALLOWED, Sources::of);
        if (sources == null) {
            throw missing(Sources.KEY, Sources.ALLOWED);
        }
        used.put(
                Sources.KEY,
                sources.list().stream()
                        .map(source -> List.of(source.node().toString(), source.weight()))
                        .toList());
        return sources;
    }

    @Nullable
    EachSource each() {
        return read(EachSource.KEY, EachSource.ALLOWED, EachSource::parse, EachSource::describe);
    }

    @Nullable
    List<NodeReference> nodes(String key) {
        return read(
                key,
                "a list of nodes, each of which may be given by its id or element id",
                NodeReference::all,
                NodeReference::describe);
    }

    TypeWeights typeWeights() {
        return Objects.requireNonNullElse(
                read(TypeWeights.KEY, TypeWeights.ALLOWED, TypeWeights::parse, TypeWeights::describe),
                TypeWeights.NONE);
    }

    RelationshipFilter filter(String key) {
        RelationshipFilter filter = read(
                key,
                "a map from property names to conditions, such as {rating: {min: 4}}",
                value -> value instanceof Map<?, ?> map ? RelationshipFilter.parse(map) : null,
                RelationshipFilter::describe);
        return filter == null ? RelationshipFilter.NONE : filter;
    }

    /** One name or a list of them; empty if absent. */
    public List<String> names(String key) {
        List<String> names = read(key, "a name or a list of names, none of them empty", value -> {
            List<?> list = value instanceof List<?> several ? several : List.of(value);
            return list.isEmpty() || list.stream().anyMatch(element -> asName(element) == null)
                    ? null
                    : list.stream().map(String.class::cast).distinct().toList();
        });
        return names == null ? List.of() : names;
    }

    /** One of the options, which the user spells as {@code spelling} does, in any letter case. */
    public <T> T choice(String key, List<T> options, Function<T, String> spelling, T fallback) {
        String allowed = options.stream()
                .map(option -> Literals.show(spelling.apply(option)))
                .collect(Collectors.joining(" or "));
        T chosen = read(
                key,
                allowed,
                value -> options.stream()
                        .filter(option -> value instanceof String text && text.equalsIgnoreCase(spelling.apply(option)))
                        .findFirst()
                        .orElse(null));
        T result = chosen == null ? fallback : chosen;
        used.put(key, spelling.apply(result));
        return result;
    }

    public static InputException missing(String key, String meaning) {
        return new InputException("`" + key + "` is required: " + meaning + ".");
    }

    /** Gives null for a value that is not allowed. */
    private interface Conversion<T> {
        @Nullable
        T convert(Object value);
    }

    private <T> @Nullable T read(String key, String allowed, Conversion<T> conversion) {
        Object value = given.get(key);
        T converted = value == null ? null : conversion.convert(value);
        if (value != null && converted == null) {
            throw new InputException("`" + key + "` is " + Literals.show(value) + ", but must be " + allowed + ".");
        }
        used.put(key, converted);
        return converted;
    }

    /** For a value that the summary shows in another form. */
    private <T> @Nullable T read(String key, String allowed, Conversion<T> conversion, Description<T> description) {
        T value = read(key, allowed, conversion);
        used.put(key, value == null ? null : description.of(value));
        return value;
    }

    private interface Description<T> {
        @Nullable
        Object of(T value);
    }

    private <T> T orElse(String key, @Nullable T value, T fallback) {
        T result = value == null ? fallback : value;
        used.put(key, result);
        return result;
    }

    static @Nullable String asName(@Nullable Object value) {
        return value instanceof String name && !name.isEmpty() && name.length() <= LONGEST_NAME && name.indexOf(0) < 0
                ? name
                : null;
    }
}
