package spectral.neo4j.maintain;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.memory.LongMap;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.WeightReader;

/** Reads what is committed, through a transaction that is opened on first use and again after each close. */
final class WorkerTransaction implements AutoCloseable {
    private final GraphDatabaseService database;
    private final Inputs inputs;
    private @Nullable InternalTransaction transaction;
    private @Nullable Cursors cursors;

    public WorkerTransaction(HostDatabase environment) {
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

    public KernelTransaction kernel() {
        return transaction().kernelTransaction();
    }

    Cursors cursors() {
        if (cursors == null) {
            cursors = new Cursors(kernel());
        }
        return cursors;
    }

    /** As they are now: a name may come into use at any time. */
    public GraphTokens tokens(GraphConfig graph) {
        return inputs.tokens(graph);
    }

    /** The weight as {@link Changes} gives it. May move {@link Cursors#relationship}. */
    public double weight(WeightReader weights, RelationshipScanCursor relationship) {
        if (!weights.filter().passes(cursors(), relationship)) {
            return Changes.ABSENT;
        }
        if (weights.skips(relationship.sourceNodeReference(), relationship.targetNodeReference())) {
            return 0;
        }
        int type = relationship.type();
        Value value = weights.value(cursors(), relationship);
        if (weights.readsProperty() && Values.NO_VALUE.equals(value)) {
            // A commit that relinks the relationship's other properties can hide this one from a single read.
            if (!cursors().seek(relationship.relationshipReference())) {
                return Changes.ABSENT;
            }
            value = weights.value(cursors(), cursors().relationship());
        }
        return weights.weight(type, value);
    }

    /** Why this relationship's weight is bad, or null if it is gone or has been repaired. */
    @Nullable
    String complaintAbout(long id, GraphConfig graph) {
        if (id == LongMap.ABSENT || !cursors().seek(id)) {
            return null;
        }
        WeightReader weights = new WeightReader(tokens(graph));
        Value value = weights.value(cursors(), cursors().relationship());
        return Double.isNaN(weights.weight(cursors().relationship().type(), value))
                ? weights.complaint(StoreReader.nameRelationship(transaction(), id), value)
                : null;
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
