package spectral.neo4j;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import spectral.testing.Threads;

/** A transaction that stays between the listeners' two callbacks until this is closed. */
final class StuckCommit implements AutoCloseable {
    private final GlobalTransactionEventListeners listeners;
    private final CompletableFuture<Void> released = new CompletableFuture<>();
    private final TransactionEventListener<Object> brake;
    private final CompletableFuture<Void> commit;

    StuckCommit(TestDatabase db) throws Exception {
        this(db, "CREATE (:Stuck)");
    }

    /** The query creates a node with the label Stuck. */
    StuckCommit(TestDatabase db, String query) throws Exception {
        CompletableFuture<Void> stuck = new CompletableFuture<>();
        brake = new TransactionEventListenerAdapter<>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService unused) {
                data.assignedLabels().forEach(entry -> {
                    if (entry.label().name().equals("Stuck")) {
                        stuck.complete(null);
                        released.join();
                    }
                });
                return null;
            }
        };
        listeners = db.part(GlobalTransactionEventListeners.class);
        listeners.registerTransactionEventListener("neo4j", brake);
        commit = Threads.run(() -> db.run(query));
        stuck.get(30, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        released.complete(null);
        commit.join();
        listeners.unregisterTransactionEventListener("neo4j", brake);
    }
}
