package spectral.neo4j.store;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.neo4j.internal.kernel.api.NodeCursor;
import org.neo4j.kernel.api.KernelTransaction;
import spectral.graph.Job;

/**
 * Visits every relationship of some types from its end with the lower id, node after node, in parts of bounded size. So
 * all relationships between two nodes come in one part, which a {@link RelationshipScan} cannot offer. It is slower,
 * since it follows each node's chain, and it is no snapshot either.
 */
final class NodeScan implements AutoCloseable {
    private static final int NODES_PER_BATCH = 1 << 14;

    private final Job job;
    private final KernelTransaction transaction;
    private final GraphTokens graph;
    private final NodeCursor nodes;
    private final long[] batch = new long[NODES_PER_BATCH];
    private final AtomicInteger next = new AtomicInteger();
    private int batchSize;

    NodeScan(Job job, KernelTransaction transaction, GraphTokens graph) {
        this.job = job;
        this.transaction = transaction;
        this.graph = graph;
        nodes = transaction.cursors().allocateNodeCursor(transaction.cursorContext(), transaction.memoryTracker());
        transaction.dataRead().allNodesScan(nodes);
    }

    /** Only the transaction's own thread can see its uncommitted changes. */
    int usefulThreads() {
        return transaction.dataRead().transactionStateHasChanges()
                ? 1
                : job.workers().threads();
    }

    boolean hasMore() {
        if (next.get() >= batchSize) {
            job.progress().stopIfCancelled();
            next.set(0);
            for (batchSize = 0; batchSize < batch.length && nodes.next(); batchSize++) {
                batch[batchSize] = nodes.nodeReference();
            }
        }
        return batchSize > 0;
    }

    /** Visits the next nodes in a row, until {@code enough} relationships have come. Each visitor gets one thread. */
    void visitPart(List<? extends RelationshipScan.Visitor> visitors, long enough) {
        AtomicLong visited = new AtomicLong();
        Cursors.forEachThread(job, transaction, visitors.size(), (thread, cursors) -> {
            for (int index; visited.get() < enough && (index = next.getAndIncrement()) < batchSize; ) {
                visited.addAndGet(cursors.visitUpwards(job, batch[index], graph, visitors.get(thread)));
            }
        });
    }

    @Override
    public void close() {
        nodes.close();
    }
}
