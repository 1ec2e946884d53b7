package spectral.neo4j.store;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.neo4j.config.Literals;
import spectral.neo4j.config.RelationshipFilter;

/** Holds stored relationships against a graph's {@link RelationshipFilter}, for one thread. */
public final class FilterReader {
    private final GraphTokens tokens;
    private final List<RelationshipFilter.Condition> conditions;
    // Null for a property that the database has not had yet.
    private final @Nullable PropertySelection[] selections;

    /** Ends a scan that has seen enough. */
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    public FilterReader(GraphTokens tokens) {
        this.tokens = tokens;
        conditions = tokens.config().selection().filter().conditions();
        selections = new PropertySelection[conditions.size()];
        for (int index = 0; index < selections.length; index++) {
            int key = tokens.filterKeys()[index];
            selections[index] = key == GraphTokens.NONE ? null : PropertySelection.selection(key);
        }
    }

    /** {@code values} gives the property that the condition with this index names. */
    public boolean passes(IntFunction<Value> values) {
        for (int index = 0; index < selections.length; index++) {
            if (!conditions.get(index).passes(values.apply(index))) {
                return false;
            }
        }
        return true;
    }

    /** May move {@link Cursors#relationship} to the same id. */
    public boolean passes(Cursors cursors, RelationshipScanCursor relationship) {
        long id = relationship.relationshipReference();
        return selections.length == 0
                || passes(index -> {
                    Value value = value(cursors, relationship, index);
                    // A commit that relinks the relationship's other properties can hide this one from a single read.
                    return Values.NO_VALUE.equals(value) && cursors.seek(id)
                            ? value(cursors, cursors.relationship(), index)
                            : value;
                });
    }

    /** Fails if a condition can be compared with none of the stored values. It usually ends at the first relationship. */
    public void requireComparable(Job job, KernelTransaction transaction) {
        if (conditions.isEmpty()) {
            return;
        }
        BitSet comparable = new BitSet();
        List<List<Value>> examples =
                conditions.stream().map(RelationshipFilter.Condition::examples).toList();
        Map<Integer, Value> others = new TreeMap<>();
        RelationshipScan.Visitor look = (cursors, relationship) -> {
            // A maintained graph may name a property ahead of its use, but only while it has no relationships.
            conditions.forEach(condition -> GraphTokens.propertyKey(transaction.tokenRead(), condition.property()));
            for (int index = comparable.nextClearBit(0);
                    index < selections.length;
                    index = comparable.nextClearBit(index + 1)) {
                Value stored = value(cursors, relationship, index);
                if (examples.get(index).stream().anyMatch(named -> RelationshipFilter.areComparable(named, stored))) {
                    comparable.set(index);
                } else if (!Values.NO_VALUE.equals(stored)) {
                    others.putIfAbsent(index, stored);
                }
            }
            if (comparable.cardinality() == selections.length) {
                throw new Enough();
            }
        };
        try {
            new RelationshipScan(job.quiet(), transaction, tokens.types()).run(List.of(look));
        } catch (Enough seen) {
            return;
        }
        others.forEach((index, stored) -> {
            if (!comparable.get(index)) {
                throw incomparable(conditions.get(index), stored);
            }
        });
    }

    private Value value(Cursors cursors, RelationshipScanCursor relationship, int index) {
        PropertySelection selection = selections[index];
        return selection == null ? Values.NO_VALUE : cursors.property(relationship, selection);
    }

    private static InputException incomparable(RelationshipFilter.Condition condition, Value stored) {
        Value named = condition.examples().get(0);
        return new InputException(
                "`relationshipFilter` compares `%s` with %s, of the type %s, but the stored values have other types, such as %s, of the type %s. Give a value of the stored type, made with date(), datetime(), toFloat() or the like."
                        .formatted(
                                condition.property(),
                                Literals.show(named.asObject()),
                                named.getTypeName(),
                                Literals.show(stored.asObject()),
                                stored.getTypeName()));
    }
}
