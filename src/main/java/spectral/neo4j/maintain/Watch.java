package spectral.neo4j.maintain;

import java.util.concurrent.locks.LockSupport;
import spectral.neo4j.config.MaintainConfig;

/** What the listener needs to know of one sparsifier. Its own writes are those of its worker's thread. */
record Watch(MaintainConfig config, ChangeQueue queue, Thread worker, PendingDeletes deletes) {
    void wake() {
        LockSupport.unpark(worker);
    }
}
