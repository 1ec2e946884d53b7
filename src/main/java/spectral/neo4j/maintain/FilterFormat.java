package spectral.neo4j.maintain;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.LocalTimeValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.TimeValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.config.RelationshipFilter;

/**
 * A {@link RelationshipFilter} in a definition. A list is an int and that many items.
 *
 * <pre>
 * filter      list of conditions
 * condition   property, list of values to equal, list of at most one minimum, list of at most one maximum
 * value       the byte of its Type's place, an int, and that many bytes of UTF-8: the value as Java prints it, which is ISO 8601 for times
 * </pre>
 */
final class FilterFormat {
    // Far above any value that is filtered by, so that a damaged length takes no memory.
    private static final int LONGEST_TEXT = 1 << 24;

    /** Stored by its place, so new ones go last. */
    @SuppressWarnings("ImmutableEnumChecker") // The parsers hold no state.
    private enum Type {
        TEXT(TextValue.class, text -> text),
        BOOLEAN(BooleanValue.class, Boolean::valueOf),
        INTEGER(IntegralValue.class, Long::valueOf),
        FLOAT(NumberValue.class, Double::valueOf),
        DATE(DateValue.class, LocalDate::parse),
        LOCAL_TIME(LocalTimeValue.class, LocalTime::parse),
        TIME(TimeValue.class, OffsetTime::parse),
        LOCAL_DATE_TIME(LocalDateTimeValue.class, LocalDateTime::parse),
        DATE_TIME(DateTimeValue.class, ZonedDateTime::parse),
        DURATION(DurationValue.class, text -> DurationValue.parse(text));

        private final Class<? extends Value> values;
        private final Function<String, Object> parser;

        Type(Class<? extends Value> values, Function<String, Object> parser) {
            this.values = values;
            this.parser = parser;
        }
    }

    private FilterFormat() {}

    static void write(RelationshipFilter filter, DataOutput out) throws IOException {
        out.writeInt(filter.conditions().size());
        for (RelationshipFilter.Condition condition : filter.conditions()) {
            out.writeUTF(condition.property());
            writeValues(condition.oneOf(), out);
            writeValues(Stream.ofNullable(condition.min()).toList(), out);
            writeValues(Stream.ofNullable(condition.max()).toList(), out);
        }
    }

    static RelationshipFilter read(DataInput in) throws IOException {
        List<RelationshipFilter.Condition> conditions = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            conditions.add(RelationshipFilter.Condition.of(
                    in.readUTF(),
                    readValues(in),
                    readValues(in).stream().findFirst().orElse(null),
                    readValues(in).stream().findFirst().orElse(null)));
        }
        return new RelationshipFilter(conditions);
    }

    private static void writeValues(Collection<Value> values, DataOutput out) throws IOException {
        out.writeInt(values.size());
        for (Value value : values) {
            int place = IntStream.range(0, Type.values().length)
                    .filter(type -> Type.values()[type].values.isInstance(value))
                    .findFirst()
                    .orElseThrow();
            byte[] text = String.valueOf(value.asObject()).getBytes(StandardCharsets.UTF_8);
            if (text.length > LONGEST_TEXT) {
                throw new IOException("A value of the filter is longer than 16 MiB.");
            }
            out.writeByte(place);
            out.writeInt(text.length);
            out.write(text);
        }
    }

    private static List<Value> readValues(DataInput in) throws IOException {
        List<Value> values = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            try {
                Type type = Type.values()[in.readByte()];
                byte[] text = new byte[Objects.checkIndex(in.readInt(), LONGEST_TEXT + 1)];
                in.readFully(text);
                values.add(Values.of(type.parser.apply(new String(text, StandardCharsets.UTF_8))));
            } catch (RuntimeException unreadable) {
                throw new IOException("A value of its filter cannot be read.", unreadable);
            }
        }
        return values;
    }
}
