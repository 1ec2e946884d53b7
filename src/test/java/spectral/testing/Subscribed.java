package spectral.testing;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
import spectral.graph.Aggregation;
import spectral.graph.Job;
import spectral.live.ChangingGraph;
import spectral.live.Follower;
import spectral.live.SamplingEffort;
import spectral.live.Snapshot;
import spectral.memory.MemoryBudget;
import spectral.memory.SharedValue;
import spectral.operator.Similarity;

/** A changing graph with a follower that samples it, as the two workers of a held graph are, but on one thread. */
public final class Subscribed implements AutoCloseable {
    public final Follower follower;
    private final ChangingGraph graph;
    private final LongArrayList changed = new LongArrayList();
    private SharedValue<Snapshot> latest;

    public Subscribed(Job job, @Nullable Similarity similarity, SamplingEffort effort) {
        graph = new ChangingGraph(
                new MemoryBudget(Long.MAX_VALUE, ""),
                new ChangingGraph.Kind(Aggregation.SUM, similarity, false),
                () -> {});
        latest = graph.publish();
        follower = Follower.resistance(job, graph.kind(), () -> latest.retain(), 0.5, 1, effort, () -> {});
    }

    public void change(int source, int target, double oldWeight, double newWeight) {
        changed.add(graph.kind().edgeOf(source, target));
        graph.change(graph.kind().edgeOf(source, target), oldWeight, newWeight);
    }

    /** Must come before the follower prepares. */
    public void publish() {
        latest.close();
        latest = graph.publish();
        changed.forEach(edge -> follower.change(
                0, (int) (edge >>> 32), (int) edge, 0, latest.value().weight(edge)));
        changed.clear();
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
}
