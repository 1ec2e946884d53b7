package spectral.testing;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.Job;
import spectral.live.ChangingGraph;
import spectral.live.ResistanceFollower;
import spectral.live.SamplingEffort;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;

/** A changing graph with a follower that samples it, as the two workers of a held graph are, but on one thread. */
public final class Subscribed implements AutoCloseable {
    public final ResistanceFollower follower;
    private final ChangingGraph graph;

    private SharedValue<Snapshot> latest;

    public Subscribed(Job job, @Nullable Similarity similarity, SamplingEffort effort) {
        graph = new ChangingGraph(
                new MemoryBudget(Long.MAX_VALUE, ""),
                new ChangingGraph.Kind(Aggregation.SUM, similarity, false),
                room(() -> false));
        latest = graph.publish();
        follower = new ResistanceFollower(job, graph.kind(), () -> latest.retain(), 0.5, 1, effort, () -> {});
    }

    public void change(int source, int target, double oldWeight, double newWeight) {

        graph.change(graph.kind().edgeOf(source, target), oldWeight, newWeight);
    }

    /** Must come before the follower prepares. */
    public void publish() {
        try (SharedValue<Snapshot> last = latest) {
            latest = graph.publish();
            follower.follow(last.value(), latest.value());
        }
    }

    public SharedValue<Snapshot> latest() {
        return latest;
    }

    @Override
    public void close() {
        follower.close();
        latest.close();
        graph.close();
    }

    public static ChangingGraph.Room room(BooleanSupplier makeRoom) {
        return new ChangingGraph.Room() {
            @Override
            public boolean makeRoom() {
                return makeRoom.getAsBoolean();
            }

            @Override
            public boolean claimHeap(long bytes) {
                return true;
            }
        };
    }
}
