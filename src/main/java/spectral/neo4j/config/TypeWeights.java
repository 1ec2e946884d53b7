package spectral.neo4j.config;

import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import spectral.graph.InputException;

/** The value of {@code typeWeights}: what the weights of each relationship type are multiplied by. */
public record TypeWeights(SortedMap<String, Double> byType) {
    public static final TypeWeights NONE = new TypeWeights(Collections.emptySortedMap());

    static final String KEY = "typeWeights";
    static final String ALLOWED = "a map from relationship types to numbers, such as {MENTIONS: 1, ALLY: 2.5}";

    /** Null for a value of the wrong shape. */
    static @Nullable TypeWeights parse(Object value) {
        if (!(value instanceof Map<?, ?> map)) {
            return null;
        }
        SortedMap<String, Double> byType = new TreeMap<>();
        map.forEach((type, weight) -> {
            if (ConfigReader.asName(type) == null) {
                throw new InputException(
                        "`typeWeights` has the key " + Literals.show(type) + ", which is no type's name. Remove it.");
            }
            if (weight instanceof Number number && number.doubleValue() >= 0 && Double.isFinite(number.doubleValue())) {
                byType.put(type.toString(), number.doubleValue());
            } else if (weight != null) {
                throw new InputException(
                        "`typeWeights` gives the type " + Literals.show(type) + " the weight " + Literals.show(weight)
                                + ", but that must be a finite number of at least 0. With 0 the type is left out.");
            }
        });
        return new TypeWeights(byType);
    }

    /** Ends the complaint about a weight that only its type makes bad. */
    public static String beyondRange() {
        return ", which times its type's weight is beyond the range of floating point. Bring `typeWeights` nearer to 1.";
    }

    public double of(String type) {
        return byType.getOrDefault(type, 1.0);
    }

    public void requireAmong(Collection<String> typesRead) {
        for (String type : byType.keySet()) {
            if (!typesRead.contains(type)) {
                throw new InputException("`typeWeights` names the type `" + Literals.shortened(type)
                        + "`, which is not read. Add it to `relationshipTypes`, or remove it. "
                        + Spelling.suggest(type, typesRead));
            }
        }
    }

    /** As {@link #parse} accepts it again, or null if there are none. */
    @Nullable
    Map<String, Double> describe() {
        return byType.isEmpty() ? null : byType;
    }
}
