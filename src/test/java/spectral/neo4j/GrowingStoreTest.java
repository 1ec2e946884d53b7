package spectral.neo4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import spectral.graph.Job;
import spectral.graph.Progress;
import spectral.graph.Workers;
import spectral.memory.Arena;
import spectral.memory.MemoryBudget;
import spectral.neo4j.store.RelationshipScan;
import spectral.testing.Threads;

/** Needs a database of its own, since only a store with no free ids grows. */
@Tag("long")
class GrowingStoreTest {
    @Test
    void aScanBesideCommitsGivesEachIdItsOwnRelationship() {
        try (TestDatabase db = new TestDatabase(1 << 20);
                Workers workers = new Workers(1);
                Job job = new Job(new Arena(new MemoryBudget(1 << 20, "")), workers, Progress.NONE)) {
            db.run("CREATE ()-[:G]->()");
            List<Long> misplaced = new ArrayList<>();
            RelationshipScan.Visitor check = (cursors, found) -> {
                long id = found.relationshipReference();
                long target = found.targetNodeReference();
                if (!cursors.seek(id) || cursors.relationship().targetNodeReference() != target) {
                    misplaced.add(id);
                }
            };
            List<Transaction> waiting =
                    Stream.generate(() -> uncommittedStar(db)).limit(100).toList();
            CompletableFuture<Void> writer = Threads.run(() -> waiting.forEach(Transaction::commit));
            int scans = 0;
            for (; !writer.isDone(); scans++) {
                try (Transaction transaction = db.embedded().beginTx()) {
                    KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
                    int[] types = {kernel.tokenRead().relationshipType("G")};
                    new RelationshipScan(job, kernel, types).run(List.of(check));
                }
            }
            writer.join();
            assertThat(scans).isPositive();
            assertThat(misplaced).isEmpty();
        }
    }

    /** It holds the ids of several pages that the store does not have yet. */
    private static Transaction uncommittedStar(TestDatabase db) {
        Transaction transaction = db.embedded().beginTx();
        Node centre = transaction.createNode();
        for (int leaf = 0; leaf < 1000; leaf++) {
            centre.createRelationshipTo(transaction.createNode(), Database.G);
        }
        return transaction;
    }
}
