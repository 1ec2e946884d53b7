package spectral.analysis;

import spectral.graph.Graph;
import spectral.graph.Job;
import spectral.memory.DoubleArray;
import spectral.memory.IntArray;

/** For each node, its edges to lower nodes, which a {@link Graph} lists only there. It takes 12 bytes an edge, in the job's arena. */
final class LowerRows {
    private final long[] starts;
    private final IntArray sources;
    private final DoubleArray weights;

    LowerRows(Job job, Graph graph) {
        starts = new long[graph.nodeCount() + 1];
        sources = job.arena().ints(graph.edgeCount());
        weights = job.arena().doubles(graph.edgeCount());
        graph.forEachEdge(job, (source, target, weight) -> starts[target + 1]++);
        for (int node = 0; node < graph.nodeCount(); node++) {
            starts[node + 1] += starts[node];
        }
        long[] next = starts.clone();
        graph.forEachEdge(job, (source, target, weight) -> {
            sources.set(next[target], source);
            weights.set(next[target]++, weight);
        });
    }

    IntArray.Slice sources(int node) {
        return sources.slice(starts[node], starts[node + 1]);
    }

    DoubleArray.Slice weights(int node) {
        return weights.slice(starts[node], starts[node + 1]);
    }
}
