package spectral.neo4j.maintain;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.WeightReader;

/** Reads what is committed, through a transaction that is opened on first use and again after each close. */
final class StoreView implements AutoCloseable {
    private final GraphDatabaseService database;
    private final Inputs inputs;
    private @Nullable InternalTransaction transaction;
    private @Nullable Cursors cursors;

    StoreView(Environment environment) {
        database = environment.database();
        inputs = environment.inputs();
    }

    InternalTransaction transaction() {
        if (transaction == null) {
            // With no timeout: the one set for users' queries would cut a long scan short, every time.
            transaction = (InternalTransaction) database.beginTx(0, TimeUnit.SECONDS);
        }
        return transaction;
    }

    KernelTransaction kernel() {
        return transaction().kernelTransaction();
    }

    Cursors cursors() {
        if (cursors == null) {
            cursors = new Cursors(kernel());
        }
        return cursors;
    }

    /** As they are now: a name may come into use at any time. */
    GraphTokens tokens(GraphConfig graph) {
        return inputs.tokens(graph);
    }

    /** The weight as {@link Changes} gives it. May move {@link Cursors#relationship}. */
    double weight(WeightReader weights, RelationshipScanCursor relationship) {
        if (relationship.sourceNodeReference() == relationship.targetNodeReference()) {
            return 0;
        }
        Value value = weights.value(cursors(), relationship);
        if (weights.readsProperty() && Values.NO_VALUE.equals(value)) {
            // A commit that relinks the relationship's other properties can hide this one from a single read.
            if (!cursors().seek(relationship.relationshipReference())) {
                return Changes.ABSENT;
            }
            value = weights.value(cursors(), cursors().relationship());
        }
        return weights.weight(value);
    }

    @Override
    public void close() {
        InternalTransaction open = transaction;
        Cursors used = cursors;
        transaction = null;
        cursors = null;
        try (open) {
            if (used != null) {
                used.close();
            }
        }
    }
}
