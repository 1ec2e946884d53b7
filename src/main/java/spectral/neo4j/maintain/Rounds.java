package spectral.neo4j.maintain;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;

/** The work of one build, on its worker's thread: first the build itself, and then a round for whatever has been queued. */
sealed interface Rounds extends AutoCloseable permits GraphRounds, SparsifierRounds {
    long IDLE_POLL = Duration.ofMillis(500).toNanos();

    /** From the checkpoint if it is given the store's stamp. */
    void build(Job tracked, @Nullable StoreStamp stamp);

    /** Until it has to be built again. */
    void follow();

    /** Null if another worker saves the graph. */
    @Nullable
    Checkpointed checkpointed();

    @Override
    void close();
}
