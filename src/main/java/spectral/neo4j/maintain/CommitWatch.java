package spectral.neo4j.maintain;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.GraphSelection;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;

/**
 * What the listener needs to know of one worker. Its own writes are those of the worker and its assistants.
 *
 * @param input the graph whose changes it wants, which is empty for a sparsifier that hears of them through snapshots
 * @param output the type in which it wants to hear of others' changes
 */
public record CommitWatch(
        MaintainConfig config,
        GraphConfig input,
        @Nullable WriteConfig output,
        ChangeQueue queue,
        Thread worker,
        Set<Thread> assistants,
        PendingDeletes deletes) {
    private static final GraphConfig NOTHING =
            GraphConfig.stored(GraphSelection.of(List.of(), null), Aggregation.SUM, null, false);

    public static CommitWatch ofSparsifier(MaintainConfig config, ChangeQueue queue, Thread worker) {
        return new CommitWatch(
                config,
                config.holdsGraph() ? NOTHING : config.graph(),
                config.output(),
                queue,
                worker,
                ConcurrentHashMap.newKeySet(),
                new PendingDeletes());
    }

    public static CommitWatch ofGraph(MaintainConfig config, ChangeQueue queue, Thread worker) {
        return new CommitWatch(
                config,
                config.graph().withLoops(),
                null,
                queue,
                worker,
                ConcurrentHashMap.newKeySet(),
                new PendingDeletes());
    }

    boolean hears(Thread thread) {
        return (output != null || !input.selection().types().isEmpty())
                && !worker.equals(thread)
                && !assistants.contains(thread);
    }

    public void wake() {
        LockSupport.unpark(worker);
    }
}
