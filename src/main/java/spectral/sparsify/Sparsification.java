package spectral.sparsify;

import spectral.graph.Graph;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.operator.StoredOperator;

/**
 * What all methods share. The method draws samples; this measures them against the graph, and asks again at another
 * rate until the goal is met. The result is a reweighted subgraph with the graph's components, in the job's arena.
 */
public final class Sparsification {
    // Below this, 2/ε² edges per node are more than any graph has.
    private static final double LEAST_MEASURABLE_EPSILON = 1e-6;
    // A looser sample may mix far worse than its graph.
    private static final double WIDEST_EPSILON_TO_MIX_ALIKE = 0.6;

    private Sparsification() {}

    /** Prepares a sampler for a graph and its maximum spanning forest, in the job's arena. */
    public interface Method {
        Sampler prepare(Job job, Graph graph, SpanningForest forest, long seed);
    }

    public static Sparsifier run(Job job, Graph graph, SparsifyOptions options, Method method) {
        return run(job, graph, false, options, method);
    }

    /** {@code isCopy} is as for {@link MeasuredGraph}. */
    static Sparsifier run(Job job, Graph graph, boolean isCopy, SparsifyOptions options, Method method) {
        job.progress().report("spanning forest", 0);
        SpanningForest forest = SpanningForest.of(job, graph);
        requireRoomForForest(options.goal(), forest);
        if (comesBackWhole(job, graph, forest, options.goal())) {
            return RateSearch.whole(graph, options);
        }
        job.progress().report("coarse graph", 0.05);
        try (Job scope = job.scope()) {
            Job preparing = scope.part(0.05, 0.25);
            Sampler sampler = method.prepare(preparing, graph, forest, options.seed());
            boolean near = options.goal() instanceof Goal.Epsilon goal && goal.epsilon() <= WIDEST_EPSILON_TO_MIX_ALIKE;
            MeasuredGraph measured =
                    new MeasuredGraph(preparing, new StoredOperator(graph), isCopy, near ? sampler.mixing() : null);
            return new RateSearch(job.part(0.25, 1), measured, unused -> graph, sampler, options).run();
        }
    }

    static void requireRoomForForest(Goal goal, SpanningForest forest) {
        if (goal instanceof Goal.MaxEdges size) {
            requireRoom(size, forest.size());
        }
    }

    static void requireRoom(Goal.MaxEdges size, int forestSize) {
        if (size.edges() < forestSize) {
            throw new InputException(
                    ("The limit on edges is %d, but keeping the graph's components connected takes a spanning forest of %d. Raise it to at least that.")
                            .formatted(size.edges(), forestSize),
                    InputException.Parameter.EDGE_LIMIT);
        }
    }

    private static boolean comesBackWhole(Job job, Graph graph, SpanningForest forest, Goal goal) {
        if (goal instanceof Goal.MaxEdges size) {
            return size.edges() >= graph.edgeCount();
        }
        double epsilon = ((Goal.Epsilon) goal).epsilon();
        return graph.edgeCount() == forest.size()
                || epsilon < LEAST_MEASURABLE_EPSILON
                || RateSearch.isTooSparse(job, graph, epsilon);
    }
}
