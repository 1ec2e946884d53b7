package spectral.neo4j;

import java.util.List;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;

/**
 * Two listeners that write in {@code beforeCommit}, as APOC's triggers do: one ahead of the plugin's and one behind it. A
 * commit that creates a node with the property {@code before} or {@code after} has that listener run it as a query.
 */
public final class Triggers extends ExtensionFactory<Triggers.Dependencies> {
    private static final String DATABASE = "neo4j";

    public interface Dependencies {
        GlobalTransactionEventListeners listeners();
    }

    public Triggers() {
        super(ExtensionType.GLOBAL, "triggers");
    }

    /** The plugin registers its listener with the first graph, so the late one moves to the end with each new node. */
    @Override
    public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
        GlobalTransactionEventListeners listeners = dependencies.listeners();
        Trigger late = new Trigger("after", () -> {});
        listeners.registerTransactionEventListener(DATABASE, new Trigger("before", () -> {
            List<TransactionEventListener<?>> all =
                    List.copyOf(listeners.getDatabaseTransactionEventListeners(DATABASE));
            if (all.indexOf(late) < all.size() - 1) {
                if (all.contains(late)) {
                    listeners.unregisterTransactionEventListener(DATABASE, late);
                }
                listeners.registerTransactionEventListener(DATABASE, late);
            }
        }));
        return new LifecycleAdapter();
    }

    private static final class Trigger extends TransactionEventListenerAdapter<Object> {
        private final String position;
        private final Runnable onNewNode;

        Trigger(String position, Runnable onNewNode) {
            this.position = position;
            this.onNewNode = onNewNode;
        }

        @Override
        public Object beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService database) {
            for (Node node : data.createdNodes()) {
                onNewNode.run();
                if (node.getProperty(position, null) instanceof String query) {
                    transaction.execute(query).resultAsString();
                    node.setProperty("ran", true);
                }
            }
            return null;
        }
    }
}
