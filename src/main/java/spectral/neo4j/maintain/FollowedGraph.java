package spectral.neo4j.maintain;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.SamplingEffort;
import spectral.neo4j.runtime.NodeDeletions;

/** The graph as a {@link Follower} knows it, from the store or from snapshots. It serves one thread, and lives in the job's arena. */
public abstract sealed class FollowedGraph implements AutoCloseable permits FollowedStore, FollowedSnapshots {
    private static final long MOST_RELATIONSHIPS_IF_SMALL = 200_000;

    final Job job;
    final WorkerContext context;
    final Tampering tampering;

    @Nullable
    Observer observer;

    boolean unprepared;
    long changesWhenRead = -1;

    /** Takes a relationship of the output type that someone else has changed. */
    interface Tampering {
        void suspect(long id, long source, long target);
    }

    FollowedGraph(Job job, WorkerContext context, Tampering tampering) {
        this.job = job;
        this.context = context;
        this.tampering = tampering;
    }

    public abstract Follower follower();

    public abstract long relationshipCount();

    public abstract int nodeCount();

    /**
     * Reads the whole graph, from the checkpoint if it is given the store's stamp. Returns whether it has resumed from
     * a checkpoint.
     */
    public abstract boolean load(Job tracked, @Nullable StoreStamp stamp, Consumer<SamplingEffort> resumeAt);

    /** Only at {@code start}. Later a sparsifier goes on, whatever is committed. */
    public abstract void refuseBadInput();

    /** Applies what is queued; with {@code everything}, also the commits that are still under way. */
    public abstract void absorb(boolean everything);

    /** Applies every commit that a measurement could have seen by now. */
    public abstract void catchUp();

    /** For long work between rounds. */
    public abstract void drainIfFilling();

    /** Whether the follower stands for just the graph. */
    public abstract boolean audit();

    /** Null if another worker saves the graph. */
    public abstract @Nullable Checkpointed checkpointed();

    abstract NodeNumbers nodes();

    /** How many of the {@link NodeDeletions} the follower has heard of. */
    abstract long deletionsDrained();

    abstract boolean hasChanges();

    /** Whether a decode or a measurement is so quick that whoever waits may as well wait for it too. */
    public boolean isSmall() {
        return relationshipCount() <= MOST_RELATIONSHIPS_IF_SMALL;
    }

    /** Whether the graph may have changed since it was read. */
    public boolean hasAged() {
        return follower().changes() != changesWhenRead;
    }

    /** Null ends the observing. */
    public void observe(@Nullable Observer newObserver) {
        observer = newObserver;
    }

    /** Has the follower do what the changes call for. While it has no sample to show, the queue is kept short. */
    void prepare(boolean free) {
        while (!follower().prepare(free)) {
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
            job.progress().stopIfCancelled();
            drainIfFilling();
        }
        unprepared = false;
        context.watch().queue().mark();
    }

    boolean hasWork() {
        return hasChanges() || unprepared || follower().hasWork();
    }

    @Override
    public abstract void close();
}
