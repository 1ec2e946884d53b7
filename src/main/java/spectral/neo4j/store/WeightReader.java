package spectral.neo4j.store;

import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.Literals;
import spectral.neo4j.config.TypeWeights;

/** The rule that turns a relationship's property into a weight, and the words for when it cannot. */
public final class WeightReader {
    private final GraphTokens tokens;
    private final GraphConfig config;
    private final @Nullable PropertySelection selection;
    private final double whenMissing;
    private final boolean weighsTypes;
    private final FilterReader filter;

    public WeightReader(GraphTokens tokens) {
        this.tokens = tokens;
        config = tokens.config();
        weighsTypes = !config.selection().typeWeights().byType().isEmpty();
        filter = new FilterReader(tokens);
        selection = tokens.weightKey() == GraphTokens.NONE ? null : PropertySelection.selection(tokens.weightKey());
        Double defaultWeight = config.selection().defaultWeight();
        whenMissing =
                config.selection().weightProperty() == null ? 1 : defaultWeight == null ? Double.NaN : defaultWeight;
    }

    public FilterReader filter() {
        return filter;
    }

    /** Whether it is a self-loop that this call has no use for. */
    public boolean skips(long source, long target) {
        return config.isLoop(source, target) && !config.needs().readsLoops();
    }

    /**
     * Of a relationship that passes the filter: its {@linkplain #weight(int, Value) weight}, or 0 if it is
     * {@linkplain #skips skipped}.
     */
    public double weightOf(Cursors cursors, RelationshipScanCursor relationship) {
        return skips(relationship.sourceNodeReference(), relationship.targetNodeReference())
                ? 0
                : weight(relationship.type(), value(cursors, relationship));
    }

    public boolean readsProperty() {
        return selection != null;
    }

    public Value value(Cursors cursors, RelationshipScanCursor relationship) {
        return selection == null ? Values.NO_VALUE : cursors.property(relationship, selection);
    }

    /** Finite, and at least 0 unless the graph is signed; or else NaN. */
    public double weight(Value value) {
        if (value instanceof NumberValue number) {
            double weight = number.doubleValue();
            return (weight >= 0 || config.signed()) && Double.isFinite(weight) ? weight : Double.NaN;
        }
        return isMissing(value) ? whenMissing : Double.NaN;
    }

    /** The same, times the weight of the relationship's type. */
    public double weight(int type, Value value) {
        return config.weight(weight(value), weighsTypes ? tokens.typeWeights().get(type) : 1);
    }

    /** Says why a value is no weight, and what to do about it. */
    public String complaint(String relationship, Value value) {
        String subject = "Relationship " + relationship;
        String property = "`" + config.selection().weightProperty() + "`";
        if (!Double.isNaN(weight(value))) {
            return subject + " has the weight " + weight(value) + TypeWeights.beyondRange();
        }
        if (isMissing(value)) {
            return subject + " has no " + property + ": the weight is missing. Set it, or give `defaultWeight`.";
        }
        String found = subject + " has " + property + " = " + Literals.show(value.asObject());
        if (value instanceof TextValue) {
            return found + ", which is text and not a number. Store it with toFloat(), as LOAD CSV reads all as text.";
        }
        if (!(value instanceof NumberValue number)) {
            return found + ", which is not a number. Store a single integer or float.";
        }
        return number.doubleValue() < 0 && !config.signed()
                ? found
                        + config.cureForNegativeWeight(
                                ", but a weight may not be negative. Store its abs(), or 0 to leave the relationship out")
                : found + ", but a weight must be finite. Store a finite number, or 0 to leave the relationship out.";
    }

    private static boolean isMissing(Value value) {
        return Values.NO_VALUE.equals(value);
    }
}
