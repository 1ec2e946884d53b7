package spectral.operator;

import org.jspecify.annotations.Nullable;
import spectral.graph.Graph;
import spectral.graph.Job;

/** A graph whose edges may be too many to list, but which can draw samples of them. */
public interface Sampleable extends GraphOperator {
    /**
     * Each edge is drawn independently.
     *
     * @param graph with the weights that make it the whole in expectation, and with its components
     * @param own the same edges with their weights in the whole
     */
    record Pool(Graph graph, Graph own) {}

    /** Draws pools whose edges have a probability of about the rate times their leverage, or more, in the job's arena. */
    interface Pools {
        Pool draw(Job job, double rate, long seed);
    }

    /** The whole graph in the job's arena, or null if it has more edges than that. */
    @Nullable
    Graph list(Job job, long mostEdges);

    /** What they need lives in the job's arena. */
    Pools pools(Job job, long seed);
}
