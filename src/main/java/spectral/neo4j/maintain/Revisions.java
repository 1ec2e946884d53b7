package spectral.neo4j.maintain;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts every change of a sparsifier and of its graph, which tells whether a measured ε is still true. The worker sets it, and any
 * thread reads it.
 */
public final class Revisions {
    private final AtomicLong updates = new AtomicLong();
    private long revisions;
    private long decodes;
    private Moment measured = new Moment(0, 0, 0);
    private @Nullable Double epsilon;

    /** Nothing has changed between two equal ones. */
    public record Moment(long updates, long revisions, long decodes) {}

    /** The last measured ε, the moment that it belongs to, and the present one. */
    public record Reading(@Nullable Double epsilon, Moment measured, Moment now) {}

    void countUpdates(long more) {
        updates.addAndGet(more);
    }

    /** Must come before the graph or the sparsifier changes in any way. */
    public synchronized void countRevision() {
        revisions++;
    }

    synchronized void countDecodes(long more) {
        decodes += more;
    }

    public synchronized Moment now() {
        return new Moment(updates.get(), revisions, decodes);
    }

    public synchronized void setMeasured(Moment moment, double measuredEpsilon) {
        measured = moment;
        epsilon = measuredEpsilon;
    }

    public synchronized Reading read() {
        return new Reading(epsilon, measured, now());
    }
}
