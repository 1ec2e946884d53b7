package spectral.neo4j.maintain;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import spectral.graph.Job;
import spectral.live.Follower;
import spectral.live.MatchedSample;
import spectral.live.SamplingEffort;
import spectral.neo4j.config.MaintainConfig;
import spectral.neo4j.config.WriteConfig;
import spectral.neo4j.runtime.HeapAllowance;
import spectral.sparsify.MemoryEstimate;

/**
 * One build of a maintained sparsifier: it shows the sample of a {@link FollowedGraph} in memory, and writes its
 * differences. A rebuild closes it and makes a new one. It serves one thread, and owns a scope of the job.
 */
public final class Pipeline implements AutoCloseable {
    private final WorkerContext context;
    private final Job job;
    private final HeapAllowance.Claim heap;
    private final FollowedGraph input;
    // Publishing hands this over, so that the sparsifier can be read during the next rebuild.
    private final Job liveScope;
    private final MatchedSample live;
    private final @Nullable WrittenGraph written;
    private boolean published;
    private long changesShown;
    private long decodesShown;
    // The node deletions that the sample will reflect once it is trusted for so many changes, and those that it does.
    private final Deque<Drained> awaitingTrust = new ArrayDeque<>();
    private long deletionsShown = -1;

    private record Drained(long changes, long deletions) {}

    public Pipeline(Job owner, WorkerContext context, SamplingEffort effort) {
        this.context = context;
        MaintainConfig config = context.config();
        job = owner.scope();
        liveScope = owner.scope();
        heap = context.environment().plugin().heap().claim();

        FollowedGraph opened = null;
        try {
            live = new MatchedSample(liveScope, config.epsilon());
            GraphFeed feed = context.feed();
            opened = feed == null
                    ? new FollowedStore(job, context, effort, this::suspect)
                    : new FollowedSnapshots(job, context, feed, effort, this::suspect);
            input = opened;

            WriteConfig output = config.output();
            written = output == null
                    ? null
                    : new WrittenGraph(
                            job,
                            output,
                            config.graph().signed(),
                            live,
                            context.environment(),
                            input.nodes(),
                            context.watch().assistants(),
                            context.figures()::countWrites);
        } catch (RuntimeException noRoom) {
            if (opened != null) {
                opened.close();
            }
            job.close();
            liveScope.close();
            throw noRoom;
        }
    }

    public FollowedGraph input() {
        return input;
    }

    public Follower follower() {
        return input.follower();
    }

    public MatchedSample live() {
        return live;
    }

    /**
     * Makes the sparsifier in memory reflect all that was absorbed, but for what has to wait for a decode. Work that
     * can wait is started only if the processor is {@code free}. Returns whether the graph had changed.
     */
    public boolean refresh(boolean free) {
        if (!context.config().run().sudo()) {
            heap.raiseTo(((context.config().graph().signed() ? 2L : 1L) * input.nodeCount()
                            + Objects.requireNonNullElse(
                                    context.figures().values().groups(), 0L))
                    * MemoryEstimate.heapBytesPerNode(job.workers().threads()));
        }
        // The first sample is drawn from all that has been absorbed.
        deletionsShown = deletionsShown < 0 ? input.deletionsDrained() : deletionsShown;
        input.prepare(free);
        boolean changed = follower().changes() != changesShown;
        if (changed || follower().isRedrawing()) {
            context.revisions().countRevision();
        }
        context.revisions().countDecodes(follower().decodes() - decodesShown);
        changesShown = follower().changes();
        decodesShown = follower().decodes();
        if (published) {

            context.published().change(this::report);
        } else {
            report();
        }
        noteDeletionsShown();
        context.figures().setSparsifier(live.activeNodes(), live.edgeCount());
        return changed;
    }

    /** Takes over the relationships that are stored already, where they can serve. */
    public void survey(Job tracked) {
        if (written != null) {
            written.survey(tracked);
        }
    }

    /** Lets other threads read the sparsifier. */
    public void publish() {
        context.published().replace(new PublishedSparsifier.Version(liveScope, live, input.nodes()));
        published = true;
        context.published().reflectDeletions(deletionsShown);
    }

    /** Writes what the last refresh showed. {@code betweenBatches} may take in further commits. */
    public void writeBack(Job tracked, Runnable betweenBatches) {
        boolean trusted = follower().trustedChanges() == changesShown;
        boolean heldBack = written != null && context.environment().isReadOnly() && written.isBehind();
        if (written != null && !heldBack) {
            written.update(tracked, betweenBatches);
        }
        context.figures().setHeldBack(heldBack);
        if (trusted && !isWaitingForLocks()) {
            context.watch().queue().acknowledge();
        }
    }

    /** Whether the last write-back had to go round users' locks. */
    public boolean isWaitingForLocks() {
        return written != null && written.hasGoneRound();
    }

    public boolean hasWork() {
        return input.hasWork()
                || (written != null
                        && written.isBehind()
                        && !context.environment().isReadOnly());
    }

    /** Whether the sparsifier in memory reflects all that was absorbed. */
    public boolean isRefreshed() {
        return !input.unprepared;
    }

    /** Whether the sample that it shows is trusted, and no other is on its way. */
    public boolean hasSteadySample() {
        return !follower().isRedrawing() && follower().trustedChanges() == changesShown;
    }

    @Override
    public void close() {
        try (job;
                heap;
                input) {
            if (!published) {
                liveScope.close();
            }
        }
    }

    private void noteDeletionsShown() {
        if (input.deletionsDrained() > (awaitingTrust.isEmpty() ? deletionsShown : awaitingTrust.getLast().deletions)) {
            awaitingTrust.add(new Drained(changesShown, input.deletionsDrained()));
        }
        while (!awaitingTrust.isEmpty()
                && awaitingTrust.getFirst().changes <= follower().trustedChanges()) {
            deletionsShown = awaitingTrust.removeFirst().deletions;
        }
        if (published) {
            context.published().reflectDeletions(deletionsShown);
        }
    }

    private void suspect(long id, long source, long target) {
        if (written != null) {
            written.suspect(id, source, target);
        }
    }

    /** Returns whether anything changed. */
    private boolean report() {
        boolean[] changed = {false};
        Observer observer = input.observer;
        follower().reportTo(live, (pair, before) -> {
            changed[0] = true;
            if (observer != null) {
                observer.keptPairChanged(pair, before);
            }
            if (written != null) {
                written.changed(pair);
            }
        });
        return changed[0];
    }
}
