package spectral.neo4j.runtime;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The jobs that {@code spectral.listProgress} shows, oldest first. */
public final class RunningJobs {
    private final Queue<TrackedJob> jobs = new ConcurrentLinkedQueue<>();

    public List<TrackedJob> list() {
        return List.copyOf(jobs);
    }

    void add(TrackedJob job) {
        jobs.add(job);
    }

    void remove(TrackedJob job) {
        jobs.remove(job);
    }
}
