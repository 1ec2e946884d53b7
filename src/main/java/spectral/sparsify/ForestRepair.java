package spectral.sparsify;

import java.util.List;
import spectral.graph.Components;
import spectral.graph.EdgeList;
import spectral.graph.Job;
import spectral.graph.SpanningForest;

/**
 * Gives a sample the components of its graph, by putting back edges of the graph's maximum spanning forest. A path of
 * far lighter edges is no connection, so the forest is taken in bands of weight, heaviest first.
 */
public final class ForestRepair {
    // Just under a round ratio, so that round weights do not fall on the edge of a band.
    private static final double BAND = 0.9e-3;

    private ForestRepair() {}

    /** Adds to {@code repaired} the forest edges that the lists of {@code sample} fail to replace. */
    public static void reconnect(
            Job job, int nodeCount, SpanningForest forest, List<EdgeList> sample, EdgeList repaired) {
        Components components = new Components(nodeCount);
        for (int next = 0; next < forest.size(); ) {
            double lightest = forest.weights()[next] * BAND;
            for (EdgeList list : sample) {
                joinHeavyEdges(job, list, lightest, components);
            }
            for (; next < forest.size() && forest.weights()[next] >= lightest; next++) {
                if (components.join(forest.sources()[next], forest.targets()[next])) {
                    repaired.add(forest.sources()[next], forest.targets()[next], forest.weights()[next]);
                }
            }
        }
    }

    private static void joinHeavyEdges(Job job, EdgeList edges, double lightest, Components components) {
        for (long edge = 0; edge < edges.size(); edge++) {
            job.tick(edge);
            if (edges.weight(edge) >= lightest) {
                components.join(edges.source(edge), edges.target(edge));
            }
        }
    }
}
