package spectral.neo4j.store;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.storageengine.api.StorageRelationshipScanCursor;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import org.neo4j.storageengine.api.txstate.RelationshipState;
import spectral.graph.Aggregation;
import spectral.graph.InputException;
import spectral.neo4j.config.CooccurrenceConfig;

/** A graph's relationships at single nodes, as the caller's transaction sees them. It serves that transaction's thread. */
public record CallersInput(KernelTransaction transaction, GraphTokens graph) {
    /** By id, each node that has a relationship to the group, with its merged weight. That is 0 if it is no member for all that. */
    public Long2DoubleMap membersOf(long group) {
        Long2DoubleOpenHashMap members = new Long2DoubleOpenHashMap();
        WeightReader weights = new WeightReader(graph);
        try (Cursors cursors = new Cursors(transaction)) {
            boolean admitted = graph.admits(cursors, group);
            cursors.forEachAt(group, graph, found -> {
                long source = found.sourceNodeReference();
                long target = found.targetNodeReference();
                if (groupOf(source, target) == group) {
                    double weight =
                            admitted && weights.filter().passes(cursors, found) ? weights.weightOf(cursors, found) : 0;
                    members.mergeDouble(
                            source == group ? target : source,
                            weight > 0 ? weight : 0,
                            graph.config().aggregation() == Aggregation.SUM ? Double::sum : Math::max);
                }
                return true;
            });
        }
        return members;
    }

    /** Throws if the transaction has changed the node's relationships, which a graph in memory cannot know. */
    public void requireCommitted(long node) {
        if (!transaction.dataRead().transactionStateHasChanges()) {
            return;
        }
        boolean[] changed = {false};
        try (Cursors cursors = new Cursors(transaction);
                OldStateReader old = new OldStateReader(transaction)) {
            cursors.forEachAt(node, graph, found -> {
                changed[0] = isChanged(
                        state().getRelationshipState(found.relationshipReference()), found.relationshipReference());
                return !changed[0];
            });
            changed[0] |= graph.types().length > 0
                    && state().addedAndRemovedRelationships().getRemoved().notEmpty()
                    && LongStream.of(old.relationshipsOf(node, graph.types()))
                            .anyMatch(state().addedAndRemovedRelationships()::isRemoved);
        }
        if (changed[0]) {
            throw new InputException(
                    "Node " + node
                            + " has uncommitted changes to its relationships, which the maintained graph cannot see. Commit first, or read the store in place of `maintained`.");
        }
    }

    /** The ends of the relationships that the transaction has changed: the groups, or else all. An id may come twice. */
    public LongStream changedEnds(boolean groupsOnly) {
        LongArrayList ends = new LongArrayList();
        if (transaction.dataRead().transactionStateHasChanges()) {
            for (RelationshipState changed : state().modifiedRelationships()) {
                if (graph.hasType(changed.getType()) && isChanged(changed, changed.getId())) {
                    addEnds(changed.getStartNodeId(), changed.getEndNodeId(), groupsOnly, ends);
                }
            }
            try (OldStateReader old = new OldStateReader(transaction)) {
                state().addedAndRemovedRelationships().getRemoved().each(id -> {
                    StorageRelationshipScanCursor deleted = old.relationship(id);
                    if (graph.hasType(deleted.type())) {
                        addEnds(deleted.sourceNodeReference(), deleted.targetNodeReference(), groupsOnly, ends);
                    }
                });
            }
        }
        return ends.longStream();
    }

    private void addEnds(long source, long target, boolean groupsOnly, LongArrayList ends) {
        ends.add(groupsOnly ? groupOf(source, target) : source);
        ends.add(groupsOnly ? groupOf(source, target) : target);
    }

    private long groupOf(long source, long target) {
        return Objects.requireNonNull(graph.config().cooccurrence()).members() == CooccurrenceConfig.End.SOURCE
                ? target
                : source;
    }

    private boolean isChanged(RelationshipState relationship, long id) {
        return state().relationshipIsAddedInThisBatch(id)
                || IntStream.concat(IntStream.of(graph.weightKey()), IntStream.of(graph.filterKeys()))
                        .anyMatch(key -> key != GraphTokens.NONE
                                && (relationship.isPropertyAdded(key) || relationship.isPropertyChangedOrRemoved(key)));
    }

    private ReadableTransactionState state() {
        return ((TxStateHolder) transaction).txState();
    }
}
