package spectral.neo4j.call;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.maintain.Freshness;
import spectral.neo4j.store.CallersInput;
import spectral.neo4j.store.GraphWriter;

/**
 * What a call knows of the maintained graph that it reads.
 *
 * @param full whether it reads the whole graph, and not the sparsifier
 */
record MaintainedInput(CallContext context, String name, boolean full, Freshness freshness) {
    /** Returns once the graph has the commits from before the call, or as {@link Freshness#await} allows. */
    static MaintainedInput awaited(
            CallContext context, String name, GraphConfig graph, Supplier<long @Nullable []> sources) {
        boolean full = context.readsFullGraph(graph);
        Freshness freshness = context.maintenanceFor(name).freshness(name, full);
        freshness.await(
                sources.get(),
                () -> GraphWriter.hasUncommittedWork(context.kernel()),
                context.terminationGuard()::check);
        return new MaintainedInput(context, name, full, freshness);
    }

    /** The graph cannot have what the caller's own transaction has not committed. */
    void requireCommitted(long node) {
        if (context.kernel().dataRead().transactionStateHasChanges()) {
            new CallersInput(context.kernel(), context.maintenanceFor(name).input(name)).requireCommitted(node);
        }
    }
}
