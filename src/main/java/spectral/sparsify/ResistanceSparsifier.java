package spectral.sparsify;

import org.jspecify.annotations.Nullable;
import spectral.graph.Components;
import spectral.graph.Graph;
import spectral.graph.Hashing;
import spectral.graph.InputException;
import spectral.graph.Job;
import spectral.linalg.ClusterOrder;
import spectral.operator.GraphOperator;
import spectral.operator.Sampleable;
import spectral.operator.SignedOperator;
import spectral.operator.WithEdgeList;
import spectral.operator.WithNeighbourhoods;
import spectral.resistance.SamplingScores;

/**
 * The default method: a reweighted subgraph with the graph's components, sampled by effective resistance.
 *
 * <p>It is Spielman and Srivastava's sampling with Koutis, Levin and Peng's loose solves, at far lower rates than
 * their proofs need. So nothing is proved of the sample beforehand: its ε is measured afterwards, and it is drawn again
 * until that meets the goal. About 2/ε² edges per node are kept. Time is near-linear, mostly the certificate's hundred
 * or so passes over the edges; for memory see {@link MemoryEstimate}. The result lives in the job's arena.
 */
public final class ResistanceSparsifier {
    private ResistanceSparsifier() {}

    /** For a graph that can be sampled, or whose edges are at hand. */
    public static Sparsifier sparsify(Job job, GraphOperator graph, SparsifyOptions options) {
        return byAbility(job, graph, null, options);
    }

    public static Sparsifier sparsify(Job job, Graph graph, SparsifyOptions options) {
        return sparsify(job, graph, null, options);
    }

    /** The same, and each node's k heaviest edges are in the result. They count towards a limit on its size. */
    public static Sparsifier keepingStrongest(Job job, WithNeighbourhoods graph, long k, SparsifyOptions options) {
        try (Graph strongest = StrongestTies.of(job.part(0, 0.3), graph, k)) {
            if (options.goal() instanceof Goal.MaxEdges size) {
                long least = strongest.edgeCount()
                        + Components.of(job, strongest).count()
                        - graph.components(job).count();
                if (size.edges() < least) {
                    throw tooManyRequired(size.edges(), least);
                }
            }
            return byAbility(job.part(0.3, 1), graph, strongest, options);
        }
    }

    static InputException tooManyRequired(long limit, long least) {
        return new InputException(
                "The limit on edges is %d, but the strongest ties that `topK` asks for, and the edges that keep the components connected, are %d. Lower `topK`, or raise the limit to at least that."
                        .formatted(limit, least),
                InputException.Parameter.EDGE_LIMIT);
    }

    static Sparsifier sparsify(Job job, Graph graph, @Nullable Graph required, SparsifyOptions options) {
        ClusterOrder order = ClusterOrder.ifBetter(job, graph, Hashing.derive(options.seed(), "order"));
        if (order == null) {
            return inOrder(job, graph, required, false, options);
        }
        try (Job scratch = job.scope()) {
            Graph near = order.apply(scratch, graph);
            Sparsifier result =
                    inOrder(scratch, near, required == null ? null : order.apply(scratch, required), true, options);
            boolean whole = result.graph().equals(near);
            near.close();
            return new Sparsifier(whole ? graph : order.inverse().apply(job, result.graph()), result.measurement());
        }
    }

    private static Sparsifier inOrder(
            Job job, Graph graph, @Nullable Graph required, boolean isCopy, SparsifyOptions options) {
        return Sparsification.run(
                job,
                graph,
                isCopy,
                options,
                (scope, same, forest, seed) -> new ScoreSampler(
                                scope, PriorSample.whole(graph), SamplingScores.of(scope, graph, forest, seed))
                        .repairedWith(forest, required));
    }

    private static Sparsifier byAbility(
            Job job, GraphOperator graph, @Nullable Graph required, SparsifyOptions options) {
        if (required == null && graph instanceof SignedOperator signed) {
            return SignedSparsifier.sparsify(job, signed.signed(), options);
        }
        return graph instanceof Sampleable implicit
                ? ImplicitSparsifier.sparsify(job, implicit, required, options)
                : sparsify(job, ((WithEdgeList) graph).edges(), required, options);
    }
}
