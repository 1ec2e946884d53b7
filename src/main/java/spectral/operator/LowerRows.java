package spectral.operator;

import spectral.api.Internal;
import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** For each node, its edges to lower nodes, which a {@link Graph} lists only there. It takes 12 bytes an edge, in the job's arena. */
@Internal
public final class LowerRows {
    private final long[] starts;
    private final IntArray sources;
    private final DoubleArray weights;

    public LowerRows(Job job, Graph graph) {
        starts = new long[graph.nodeCount() + 1];
        sources = job.arena().ints(0);
        weights = job.arena().doubles(0);
        // Side by side, since the first touch of new memory takes as long as a pass.
        job.forEach(2, array -> (array == 0 ? weights : sources).resize(graph.edgeCount()));
        int[][] offsets = graph.offsetsByTarget(job, starts);
        graph.forEachLane(
                job,
                (lane, from, to) -> graph.forEachEdge(from, to, (source, target, weight) -> {
                    long slot = starts[target] + offsets[lane][target]++;
                    sources.set(slot, source);
                    weights.set(slot, weight);
                }));
    }

    public IntArray.Slice sources(int node) {
        return sources.slice(starts[node], starts[node + 1]);
    }

    public DoubleArray.Slice weights(int node) {
        return weights.slice(starts[node], starts[node + 1]);
    }
}
