package spectral.neo4j.maintain.commits;

import java.util.concurrent.locks.LockSupport;
import spectral.api.Internal;
import spectral.neo4j.config.MaintainConfig;

/** What the listener needs to know of one sparsifier. Its own writes are those of its worker's thread. */
@Internal
public record Watch(MaintainConfig config, ChangeQueue queue, Thread worker, PendingDeletes deletes) {
    public void wake() {
        LockSupport.unpark(worker);
    }
}
