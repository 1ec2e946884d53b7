package spectral.live;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import spectral.graph.Job;
import spectral.sketch.EdgeUpdates;

/**
 * What one method keeps of a changing graph. A round is any number of changes, then {@link #prepare}, then
 * {@link #reportTo}. It serves one thread, and its memory is in the arena of the job that it was made with.
 */
public sealed interface Follower extends EdgeUpdates, AutoCloseable
        permits SketchFollower, BundleFollower, ResistanceFollower {
    /** Sums up relationships, to tell whether the follower stands for just those. */
    record Audit(EdgeUpdates relationships, BooleanSupplier matches) {}

    /** {@code wake} is run, on any thread, when background work has ended. */
    static Follower sketch(Job job, double epsilon, long seed, SamplingEffort effort, Runnable wake) {
        return new SketchFollower(job, SketchedSigns.NONE, epsilon, effort.seed(seed), effort.level(), wake);
    }

    /** The same for weights of either sign. The graph gets {@linkplain spectral.graph.SignedGraph folded} edges. */
    static Follower signedSketch(Job job, double epsilon, long seed, SamplingEffort effort, Runnable wake) {
        return new SketchFollower(job, SketchedSigns.COVER, epsilon, effort.seed(seed), effort.level(), wake);
    }

    static Follower bundle(Job job, double epsilon, long seed, SamplingEffort effort) {
        return new BundleFollower(job, epsilon, effort.seed(seed), effort.level());
    }

    /**
     * Does or starts the work that the changes call for. Work that can wait is started only if the processor is {@code free}.
     * It returns false while it has no sample to show. Changes may go on meanwhile, and a wake-up follows.
     */
    boolean prepare(boolean free);

    /** Brings the graph up to date, in time that follows the changes. It is the same graph each time. */
    void reportTo(MatchedSample graph, MatchedSample.Differences differences);

    /** How many changes it has taken. */
    long changes();

    /** How many of the first changes the reported graph can be trusted for, or −1. The rest wait for a decode. */
    long trustedChanges();

    /** How many times the sample was drawn afresh. */
    long decodes();

    /** Whether a round is wanted even with no change. */
    boolean hasWork();

    /** Whether a new sample is on its way into the graph. */
    boolean isRedrawing();

    /** A higher level counts at once, and a lower one from the next decode. Returns false if that takes a new follower. */
    boolean changeLevel(int level);

    Audit newAudit();

    void write(DataOutput out) throws IOException;

    void read(int nodeCount, DataInput in) throws IOException;

    /** Ends any background work. */
    @Override
    void close();
}
