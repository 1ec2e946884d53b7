package spectral.neo4j.maintain;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.RelationshipScanCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.Job;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.store.Cursors;
import spectral.neo4j.store.GraphTokens;
import spectral.neo4j.store.RelationshipScan;
import spectral.neo4j.store.StoreReader;
import spectral.neo4j.store.WeightReader;

/** A graph in Neo4j's store, read with full rights. */
final class KernelStore implements Store {
    private final GraphDatabaseService database;
    private final Inputs inputs;
    private final GraphConfig graph;
    private @Nullable Resolved resolved;
    private @Nullable InternalTransaction transaction;
    private @Nullable Cursors cursors;

    private record Resolved(Inputs.Version version, GraphTokens tokens, WeightReader weights) {}

    KernelStore(GraphDatabaseService database, Inputs inputs, GraphConfig graph) {
        this.database = database;
        this.inputs = inputs;
        this.graph = graph;
    }

    @Override
    public void forEachNode(Job job, LongConsumer ids) {
        GraphNodes.forEach(job, kernel(), resolved().tokens, ids);
    }

    @Override
    public void scan(Job job, Visitor visitor) {
        RelationshipScan plan =
                new RelationshipScan(job, kernel(), resolved().tokens.types());
        if (plan.usefulThreads() == 1) {
            scanOnThisThread(job, visitor);
            return;
        }
        ReadAhead.scan(
                job,
                plan.records(),
                (reading, ring) -> {
                    try (KernelStore second = new KernelStore(database, inputs, graph)) {
                        second.scanOnThisThread(reading, ring);
                    }
                },
                visitor);
    }

    @Override
    public void forEachAt(long node, Visitor visitor) {
        Resolved now = resolved();
        cursors().forEachAt(node, now.tokens, found -> {
            visit(now.weights, found, visitor);
            return true;
        });
    }

    @Override
    public double weight(long id, long source, long target) {
        RelationshipScanCursor found = cursors().relationship();
        return cursors().seek(id)
                        && resolved().tokens.hasType(found.type())
                        && cursors().joins(source, target)
                ? weight(resolved().weights, found)
                : Changes.ABSENT;
    }

    @Override
    public boolean hasLabel(long node) {
        return cursors().hasAnyLabel(node, resolved().tokens.labels());
    }

    @Override
    public GraphSelection selection() {
        return resolved().tokens.config().selection();
    }

    @Override
    public @Nullable String complaintAbout(long id) {
        if (!cursors().seek(id)) {
            return null;
        }
        WeightReader weights = resolved().weights;
        Value value = weights.value(cursors(), cursors().relationship());
        return Double.isNaN(weights.weight(cursors().relationship().type(), value))
                ? weights.complaint(StoreReader.nameRelationship(transaction(), id), value)
                : null;
    }

    @Override
    public void requireSensible(Job job, boolean checksLabels) {
        resolved().weights.filter().requireComparable(job, kernel());
        if (checksLabels) {
            resolved().tokens.requireLabelsToAdmitAny(new StoreReader(job, transaction(), count -> {}));
        }
    }

    @Override
    public boolean isEmpty() {
        return Arrays.stream(resolved().tokens.types())
                .allMatch(type ->
                        kernel().dataRead().countsForRelationship(GraphTokens.NONE, type, GraphTokens.NONE) == 0);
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

    private void scanOnThisThread(Job job, Visitor visitor) {
        Resolved now = resolved();
        new RelationshipScan(job, kernel(), now.tokens.types())
                .run(List.of((unused, found) -> visit(now.weights, found, visitor)));
    }

    private void visit(WeightReader weights, RelationshipScanCursor found, Visitor visitor) {
        visitor.visit(
                found.relationshipReference(),
                found.sourceNodeReference(),
                found.targetNodeReference(),
                weight(weights, found));
    }

    /** May move {@link Cursors#relationship}. */
    private double weight(WeightReader weights, RelationshipScanCursor relationship) {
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

    private Resolved resolved() {
        Inputs.Version version = inputs.version();
        if (resolved == null || !resolved.version.equals(version)) {
            GraphTokens tokens = inputs.tokens(graph);
            resolved = new Resolved(version, tokens, new WeightReader(tokens));
        }
        return resolved;
    }

    private InternalTransaction transaction() {
        if (transaction == null) {
            // With no timeout: the one set for users' queries would cut a long scan short, every time.
            transaction = (InternalTransaction) database.beginTx(0, TimeUnit.SECONDS);
        }
        return transaction;
    }

    private KernelTransaction kernel() {
        return transaction().kernelTransaction();
    }

    private Cursors cursors() {
        if (cursors == null) {
            cursors = new Cursors(kernel());
        }
        return cursors;
    }
}
