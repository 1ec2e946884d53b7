package spectral.neo4j.config;

import it.unimi.dsi.fastutil.Hash;
import it.unimi.dsi.fastutil.objects.ObjectLinkedOpenCustomHashSet;
import java.time.temporal.Temporal;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.ValueGroup;
import org.neo4j.values.storable.Values;
import spectral.graph.InputException;

/** Conditions on a relationship's properties, all of which must hold for it to be read. */
public record RelationshipFilter(List<Condition> conditions) {
    public static final RelationshipFilter NONE = new RelationshipFilter(List.of());

    static final String KEY = "relationshipFilter";

    private static final Hash.Strategy<Value> AS_IN_CYPHER = new Hash.Strategy<>() {
        /** In the hour that a zone repeats, Cypher takes two instants for equal, though their hash codes differ. */
        @Override
        public int hashCode(@Nullable Value value) {
            return value instanceof DateTimeValue time
                    ? time.asObjectCopy().toLocalDateTime().hashCode()
                    : Objects.hashCode(value);
        }

        @Override
        public boolean equals(@Nullable Value first, @Nullable Value second) {
            return Objects.equals(first, second);
        }
    };

    /** Either one of some values, or a range with at least one inclusive end. Values compare as in Cypher. */
    public record Condition(
            String property,
            Set<Value> oneOf,
            @Nullable Value min,
            @Nullable Value max) {
        public static Condition of(String property, List<Value> oneOf, @Nullable Value min, @Nullable Value max) {
            return new Condition(property, new ObjectLinkedOpenCustomHashSet<>(oneOf, AS_IN_CYPHER), min, max);
        }

        public boolean passes(Value stored) {
            return oneOf.isEmpty() ? isInOrder(min, stored) && isInOrder(stored, max) : oneOf.contains(stored);
        }

        /** The first value of each type that it names. */
        public List<Value> examples() {
            Map<ValueGroup, Value> firsts = new LinkedHashMap<>();
            Stream.concat(oneOf.stream(), Stream.of(min, max).filter(Objects::nonNull))
                    .forEach(value -> firsts.putIfAbsent(value.valueGroup(), value));
            return List.copyOf(firsts.values());
        }

        private static boolean isInOrder(@Nullable Value low, @Nullable Value high) {
            return low == null
                    || high == null
                    || (areComparable(low, high)
                            && !isNaN(low)
                            && !isNaN(high)
                            && Values.COMPARATOR.compare(low, high) <= 0);
        }

        private Object describe() {
            if (!oneOf.isEmpty()) {
                return oneOf.stream().map(Value::asObject).toList();
            }
            Map<String, Object> range = new LinkedHashMap<>();
            Optional.ofNullable(min).ifPresent(bound -> range.put("min", bound.asObject()));
            Optional.ofNullable(max).ifPresent(bound -> range.put("max", bound.asObject()));
            return range;
        }
    }

    public boolean isEmpty() {
        return conditions.isEmpty();
    }

    public List<String> properties() {
        return conditions.stream().map(Condition::property).toList();
    }

    public static boolean areComparable(Value first, Value second) {
        return first.valueGroup() == second.valueGroup();
    }

    /** As the key's value, which {@link #parse} accepts again; null if it is empty. */
    public @Nullable Map<String, Object> describe() {
        Map<String, Object> described = new LinkedHashMap<>();
        conditions.forEach(condition -> described.put(condition.property, condition.describe()));
        return isEmpty() ? null : described;
    }

    static RelationshipFilter parse(Map<?, ?> given) {
        return new RelationshipFilter(given.entrySet().stream()
                .map(entry -> condition(String.valueOf(entry.getKey()), ValueForms.plain(entry.getValue())))
                .sorted(Comparator.comparing(Condition::property))
                .toList());
    }

    private static Condition condition(String property, @Nullable Object given) {
        if (!(given instanceof Map<?, ?> range)) {
            List<?> options = given instanceof List<?> list ? list : Collections.singletonList(given);
            if (options.isEmpty()) {
                throw error(property, "is an empty list, which nothing would pass. Name at least one value.");
            }
            return Condition.of(
                    property,
                    options.stream().map(option -> value(property, option)).toList(),
                    null,
                    null);
        }
        Map<String, Value> bounds = new HashMap<>();
        range.forEach((key, bound) -> {
            String end = String.valueOf(key).toLowerCase(Locale.ROOT);
            if (!List.of("min", "max").contains(end) || bound instanceof DurationValue) {
                throw error(
                        property,
                        "has `" + key + "`: " + Literals.show(bound)
                                + ", but a range takes only `min` and `max`, and no duration, since durations have no order.");
            }
            if (bound != null) {
                bounds.put(end, value(property, ValueForms.plain(bound)));
            }
        });
        Value min = bounds.get("min");
        Value max = bounds.get("max");
        if (bounds.isEmpty()) {
            throw error(property, "is a range with no end. Give `min`, `max` or both.");
        }
        if (min != null && max != null && !min.equals(max) && !Condition.isInOrder(min, max)) {
            throw error(
                    property,
                    "has the `min` " + Literals.show(min.asObject()) + " and the `max` " + Literals.show(max.asObject())
                            + ", so nothing would pass. Give two values of one type, with `min` at most `max`.");
        }
        return Condition.of(property, List.of(), min, max);
    }

    private static Value value(String property, @Nullable Object given) {
        boolean single = given instanceof Number
                || given instanceof String
                || given instanceof Boolean
                || given instanceof Temporal
                || given instanceof DurationValue;
        if (!single || isNaN(Values.of(given))) {
            throw error(
                    property,
                    "has " + Literals.show(given) + ", but must have numbers, text, booleans or temporal values.");
        }
        // One width for each kind of number, as a stored definition has.
        Value value = Values.of(given);
        return value instanceof IntegralValue whole
                ? Values.longValue(whole.longValue())
                : value instanceof NumberValue number ? Values.doubleValue(number.doubleValue()) : value;
    }

    private static boolean isNaN(Value value) {
        return value instanceof NumberValue number && Double.isNaN(number.doubleValue());
    }

    private static InputException error(String property, String complaint) {
        return new InputException("`" + KEY + "` on `" + Literals.shortened(property) + "` " + complaint);
    }
}
