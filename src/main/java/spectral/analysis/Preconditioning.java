package spectral.analysis;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.Job;
import spectral.graph.SpanningForest;
import spectral.linalg.ApproximateCholesky;
import spectral.linalg.Grounding;
import spectral.linalg.Preconditioner;
import spectral.operator.GraphOperator;
import spectral.operator.Sampleable;
import spectral.operator.StoredOperator;
import spectral.operator.WithEdgeList;
import spectral.resistance.CoarseGraph;
import spectral.sparsify.Goal;
import spectral.sparsify.ResistanceSparsifier;
import spectral.sparsify.SparsifyOptions;

/**
 * Chooses what to factor. A sparse graph is factored itself. For a dense one, a sparsifier halves the iterations that a
 * coarse graph needs but takes longer to make, so it is used from a few solves on.
 */
public final class Preconditioning {
    // Six times a sparsifier's edges. It only chooses a preconditioner.
    private static final int MOST_FACTORED_EDGES_PER_NODE = 48;
    // Measured on letters, in table `solve`: a sparsifier loses at 1 solve and wins at 32.
    private static final int LEAST_SOLVES_FOR_SPARSIFIER = 8;

    // Of the mean weight. Behind a cut of lighter edges, a small residual could hide a wrong potential.
    private static final double LIGHTEST_STRONG_TIE = 0.01;

    /** What one solve starts with, and what it turns to if that is slow. Both have one grounding. */
    public record Choice(Preconditioner first, @Nullable Supplier<Preconditioner> ifSlow) {
        static Choice of(ApproximateCholesky factored) {
            return new Choice(factored, null);
        }

        public Grounding grounding() {
            return first.grounding();
        }
    }

    private Preconditioning() {}

    /**
     * A dense graph mostly mixes so well that its degrees need no more steps than a factor. What is factored lives in
     * the job's arena.
     */
    public static Choice forOneSolve(Job job, Graph graph, @Nullable ApproximateCholesky ready, long seed) {
        Grounding grounding =
                ready == null && isDense(graph) && hasNoWeakCut(job, graph) ? Grounding.of(job, graph) : null;
        if (grounding == null || !grounding.isFlat()) {
            return Choice.of(ready == null ? of(job, graph, 1, seed) : ready);
        }
        return new Choice(Preconditioner.ofDegrees(graph, grounding), () -> {
            try (Job scratch = job.scope()) {
                Graph coarse = CoarseGraph.of(
                        scratch, graph, SpanningForest.of(scratch, graph), Hashing.derive(seed, "coarse"));
                return ApproximateCholesky.of(job, coarse, grounding, Hashing.derive(seed, "factor"));
            }
        });
    }

    private static boolean hasNoWeakCut(Job job, Graph graph) {
        Components strong = Components.of(
                job, graph, LIGHTEST_STRONG_TIE * Arrays.stream(graph.degrees()).sum() / 2 / graph.edgeCount());
        return strong.count() == 1
                || strong.count() == Components.of(job, graph).count();
    }

    /** The result lives in the job's arena. */
    public static ApproximateCholesky of(Job job, Graph graph, long solves, long seed) {
        try (Job scratch = job.scope()) {
            boolean worthIt = isDense(graph) && solves >= LEAST_SOLVES_FOR_SPARSIFIER;
            return ofStandIn(job, worthIt ? standIn(scratch, new StoredOperator(graph), seed) : graph, seed);
        }
    }

    /** The graph itself if it is sparse and at hand, and otherwise a sparse one like it in the job's arena. */
    static Graph standIn(Job job, GraphOperator graph, long seed) {
        if (graph instanceof WithEdgeList stored && !isDense(stored.edges())) {
            return stored.edges();
        }
        return graph instanceof WithEdgeList || graph instanceof Sampleable
                ? ResistanceSparsifier.sparsify(job.part(0, 0.2), graph, uncertified(seed))
                        .graph()
                : Objects.requireNonNull(graph.approximation(job, seed));
    }

    private static boolean isDense(Graph graph) {
        return graph.edgeCount() > (long) MOST_FACTORED_EDGES_PER_NODE * graph.nodeCount();
    }

    /** With no certificate: a poor draw could only cost iterations. */
    private static SparsifyOptions uncertified(long seed) {
        return new SparsifyOptions(new Goal.Epsilon(0.5), false, seed);
    }

    /** For any graph of which this is the sparsifier, or the graph itself. */
    static ApproximateCholesky ofStandIn(Job job, Graph standIn, long seed) {
        job.progress().report("factorization", 0.2);
        try (Job scratch = job.scope()) {
            SpanningForest forest = SpanningForest.of(scratch, standIn);
            Graph factored = isDense(standIn)
                    ? CoarseGraph.of(scratch, standIn, forest, Hashing.derive(seed, "coarse"))
                    : standIn;
            return ApproximateCholesky.of(job, factored, Grounding.of(standIn, forest), Hashing.derive(seed, "factor"));
        }
    }
}
