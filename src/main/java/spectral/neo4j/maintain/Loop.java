package spectral.neo4j.maintain;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/** The work of one build, on its {@link Supervisor}'s thread: first the build itself, and then a round for whatever has been queued. */
interface Loop extends AutoCloseable {
    /** From the checkpoint if it is given the store's stamp. */
    void build(Job tracked, @Nullable StoreStamp stamp);

    /** Takes in what has been committed, and answers the requests that it can. */
    void round(List<Requests.Request> asked);

    /** Returns when the next round is due. */
    void rest();

    /**
     * Reads the store again, or returns false if that takes a new loop.
     *
     * @throws Refused if it does not fit
     */
    boolean rebuild(Job tracked);

    /** Once its thread has ended. Null if it has nothing that can be saved. */
    StoredFile.@Nullable Writing checkpoint();

    @Override
    void close();
}
