package spectral.neo4j.maintain.commits;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import spectral.api.Internal;
import spectral.neo4j.config.MaintainConfig;

/** What the listener needs to know of one sparsifier. Its own writes are those of its worker and its assistants. */
@Internal
public record Watch(
        MaintainConfig config, ChangeQueue queue, Thread worker, Set<Thread> assistants, PendingDeletes deletes) {
    public Watch(MaintainConfig config, ChangeQueue queue, Thread worker) {
        this(config, queue, worker, ConcurrentHashMap.newKeySet(), new PendingDeletes());
    }

    boolean isOwn(Thread thread) {
        return worker.equals(thread) || assistants.contains(thread);
    }

    public void wake() {
        LockSupport.unpark(worker);
    }
}
