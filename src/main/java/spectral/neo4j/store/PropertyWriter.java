package spectral.neo4j.store;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.LongList;

/**
 * Writes one property of nodes or relationships, in batches, or inside a caller that has uncommitted work. An entity that
 * was deleted meanwhile is passed over. A write that is cut short leaves its committed batches.
 */
public record PropertyWriter(Job job, KernelTransaction caller, Supplier<Transaction> transactions, String property) {

    /** A node's value, or null to leave it without the property. */
    public interface NodeValue {
        @Nullable
        Value of(int node);
    }

    private interface Setting {
        boolean apply(WriteBatch batch, long index) throws KernelException;
    }

    /** Returns how many properties were set. */
    public long toNodes(long[] nodeIds, NodeValue values) {
        return run(nodeIds.length, (batch, index) -> {
            Value value = values.of((int) index);
            return batch.setOnNode(nodeIds[(int) index], value) && value != null;
        });
    }

    /** The same, but a node that has its value already is not touched. */
    public long toNodesWhereChanged(long[] nodeIds, NodeValue values) {
        IntArrayList changed = new IntArrayList();
        new NodeProperties(job, caller, null, nodeIds).forEach(property, (node, stored) -> {
            Value value = Objects.requireNonNullElse(values.of(node), Values.NO_VALUE);
            if (!value.equals(stored) || !value.getTypeName().equals(stored.getTypeName())) {
                changed.add(node);
            }
        });
        return toNodes(
                changed.intStream().mapToLong(node -> nodeIds[node]).toArray(),
                index -> values.of(changed.getInt(index)));
    }

    /** Gives each edge's value to all relationships of the types between its ends, and returns how many those were. */
    public long toRelationships(GraphTokens tokens, Graph graph, long[] nodeIds, LongToDoubleFunction values) {
        try (LongList idsAndEdges = new LongList(job.arena())) {
            FilterReader filter = new FilterReader(tokens);
            RelationshipScan.Visitor find = (cursors, relationship) -> {
                int source = Arrays.binarySearch(nodeIds, relationship.sourceNodeReference());
                int target = Arrays.binarySearch(nodeIds, relationship.targetNodeReference());
                int low = Math.min(source, target);
                long edge = low < 0 ? -1 : graph.edgeBetween(low, Math.max(source, target));
                if (edge >= 0 && filter.passes(cursors, relationship)) {
                    idsAndEdges.add(relationship.relationshipReference());
                    idsAndEdges.add(edge);
                }
            };
            new RelationshipScan(job.part(0, 0), caller, tokens.types()).run(List.of(find));
            return run(idsAndEdges.size() / 2, (batch, index) -> {
                long edge = idsAndEdges.get(2 * index + 1);
                long source = nodeIds[graph.source(edge)];
                long target = nodeIds[graph.targets().get(edge)];
                return batch.setOnRelationship(idsAndEdges.get(2 * index), source, target, values.applyAsDouble(edge));
            });
        }
    }

    private long run(long count, Setting setting) {
        BatchRunner runner = new BatchRunner(transactions, null, property, BatchPace.bulk());
        Counting changes = new Counting(setting);
        if (GraphWriter.hasUncommittedWork(caller)) {
            runner.runInside(caller, count, changes, job.progress());
            changes.committed(count);
        } else {
            runner.run(count, changes, job.progress());
        }
        return changes.written;
    }

    private static final class Counting implements BatchRunner.Changes {
        private final Setting setting;
        private long batchStart;
        private long inBatch;
        private long written;

        Counting(Setting setting) {
            this.setting = setting;
        }

        @Override
        public void apply(WriteBatch batch, long index) throws KernelException {
            inBatch = (index == batchStart ? 0 : inBatch) + (setting.apply(batch, index) ? 1 : 0);
        }

        @Override
        public void committed(long end) {
            written += inBatch;
            inBatch = 0;
            batchStart = end;
        }
    }
}
