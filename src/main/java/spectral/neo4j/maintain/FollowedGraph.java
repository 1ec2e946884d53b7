package spectral.neo4j.maintain;

import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;

/** The graph as a {@link Follower} knows it, from the store or from snapshots. It serves one thread, and lives in the job's arena. */
sealed interface FollowedGraph extends AutoCloseable permits FollowedStore, FollowedSnapshots {
    Follower follower();

    NodeNumbers nodes();

    /** As of the last {@link #absorb}. The follower may have more. */
    InputState state();

    /** Reads the whole graph, from the checkpoint if it is given the store's stamp. */
    void load(Job tracked, @Nullable StoreStamp stamp);

    /** Applies what has come; with {@code everything}, also the commits that are still under way. */
    void absorb(boolean everything);

    /** For long work between rounds. */
    void drainIfFilling();

    boolean hasChanges();

    /** Whether the follower stands for just the graph. */
    boolean audit();

    @Override
    void close();
}
