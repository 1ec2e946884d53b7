package spectral.neo4j.maintain.commits;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import spectral.api.Internal;
import spectral.graph.Aggregation;
import spectral.neo4j.config.GraphConfig;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;

/**
 * What the listener needs to know of one worker. Its own writes are those of the worker and its assistants.
 *
 * @param input the graph whose changes it wants, which is empty for a sparsifier that hears of them through snapshots
 * @param output the type in which it wants to hear of others' changes
 */
@Internal
public record Watch(
        MaintainConfig config,
        GraphConfig input,
        @Nullable WriteConfig output,
        ChangeQueue queue,
        Thread worker,
        Set<Thread> assistants,
        PendingDeletes deletes) {
    private static final GraphConfig NOTHING = new GraphConfig(List.of(), List.of(), null, null, Aggregation.SUM, null);

    public static Watch ofSparsifier(MaintainConfig config, ChangeQueue queue, Thread worker) {
        return new Watch(
                config,
                config.holdsGraph() ? NOTHING : config.graph(),
                config.output(),
                queue,
                worker,
                ConcurrentHashMap.newKeySet(),
                new PendingDeletes());
    }

    public static Watch ofGraph(MaintainConfig config, ChangeQueue queue, Thread worker) {
        return new Watch(
                config,
                config.graph().withLoops(),
                null,
                queue,
                worker,
                ConcurrentHashMap.newKeySet(),
                new PendingDeletes());
    }

    boolean hears(Thread thread) {
        return (output != null || !input.types().isEmpty()) && !worker.equals(thread) && !assistants.contains(thread);
    }

    public void wake() {
        LockSupport.unpark(worker);
    }
}
